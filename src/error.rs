//! The one error type of the crate.

use std::fmt;
use std::time::Duration;

use num_bigint::BigUint;

use crate::Perm;

/// The result of a call that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a call gave no answer. Points in messages count from 1.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// Images or cycles that do not describe a permutation.
    NotPermutation(String),
    /// Text that cannot be read, is cut short, or can be read in two ways.
    #[non_exhaustive]
    Parse {
        /// The file, where the text came from one.
        file: Option<String>,
        /// The line, from 1.
        line: usize,
        /// The column, from 1.
        column: usize,
        /// What was expected and what came.
        cause: String,
    },
    /// A file could not be read or written.
    #[non_exhaustive]
    Io {
        /// The file.
        file: String,
        /// The kind of failure.
        kind: std::io::ErrorKind,
        /// The operating system's message.
        cause: String,
    },
    /// An argument outside the range that the call accepts.
    InvalidArgument(String),
    /// A prime was expected.
    NotPrime(u64),
    /// A permutation that should lie in the group does not.
    #[non_exhaustive]
    NotMember {
        /// The permutation outside the group.
        element: Perm,
    },
    /// A group is not normalized: `element` lies in it and its conjugate by `conjugator` does not.
    #[non_exhaustive]
    NotNormal {
        /// An element of the group that should be normalized.
        element: Perm,
        /// An element of the group that should normalize it.
        conjugator: Perm,
    },
    /// A group that should be abelian holds two elements that do not commute.
    #[non_exhaustive]
    NotAbelian {
        /// One of the two elements.
        left: Perm,
        /// The other one.
        right: Perm,
    },
    /// The given images of the generators extend to no homomorphism.
    NotHomomorphism,
    /// The stated order is not the order of the group.
    #[non_exhaustive]
    WrongOrder {
        /// The order that the caller gave.
        stated: BigUint,
        /// The order that was computed.
        found: BigUint,
    },
    /// The input exceeds one of the fixed limits on degree, nesting or size.
    TooLarge(String),
    /// The time limit passed.
    #[non_exhaustive]
    TimeLimit {
        /// The limit.
        limit: Duration,
        /// What was being computed.
        during: String,
    },
    /// The computation would need more memory than the limit allows.
    #[non_exhaustive]
    MemoryLimit {
        /// The limit in bytes.
        limit: u64,
        /// What was being computed.
        during: String,
    },
    /// The caller cancelled the computation.
    Cancelled,
    /// A random search ended without a proof either way. Another seed or a smaller error bound helps.
    Inconclusive(&'static str),
}

impl Error {
    /// The system's `error` on reading or writing `file`.
    pub(crate) fn io(file: impl ToString, error: &std::io::Error) -> Self {
        Self::Io { file: file.to_string(), kind: error.kind(), cause: error.to_string() }
    }

    /// Whether a limit or a cancellation ended the call, as opposed to bad input. O(1).
    pub fn is_limit(&self) -> bool {
        matches!(
            self,
            Self::TooLarge(_)
                | Self::TimeLimit { .. }
                | Self::MemoryLimit { .. }
                | Self::Cancelled
                | Self::Inconclusive(_)
        )
    }
}

/// The start of a value's text, so that a message stays short at any degree.
fn brief(value: &impl fmt::Display) -> String {
    const SHOWN: usize = 120;
    let mut text = value.to_string();
    if text.len() > SHOWN {
        text.truncate(SHOWN);
        text.push_str("...");
    }
    text
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotPermutation(cause) => write!(f, "not a permutation: {cause}"),
            Self::Parse { file: Some(file), line, column, cause } => write!(f, "{file}:{line}:{column}: {cause}"),
            Self::Parse { file: None, line, column, cause } => write!(f, "line {line}, column {column}: {cause}"),
            Self::Io { file, cause, .. } => write!(f, "{file}: {cause}"),
            Self::InvalidArgument(cause) | Self::TooLarge(cause) => f.write_str(cause),
            Self::NotPrime(p) => write!(f, "expected a prime, got {p}"),
            Self::NotMember { element } => write!(f, "{} is not in the group", brief(element)),
            Self::NotNormal { element, conjugator } => write!(
                f,
                "the subgroup is not normalized: it holds {}, but not its conjugate by {}",
                brief(element),
                brief(conjugator)
            ),
            Self::NotAbelian { left, right } => {
                write!(f, "the subgroup is not abelian: {} and {} do not commute", brief(left), brief(right))
            }
            Self::NotHomomorphism => f.write_str("the images of the generators extend to no homomorphism"),
            Self::WrongOrder { stated, found } => {
                write!(f, "the stated order is {}, but the order found is {}", brief(stated), brief(found))
            }
            Self::TimeLimit { limit, during } => {
                write!(f, "the time limit of {} s passed while {during}", limit.as_secs_f64())
            }
            Self::MemoryLimit { limit, during } => {
                write!(f, "the memory limit of {:.1} MB was reached while {during}", *limit as f64 / 1e6)
            }
            Self::Cancelled => f.write_str("cancelled"),
            Self::Inconclusive(what) => write!(f, "no conclusion: {what}; try another seed or a smaller error bound"),
        }
    }
}

impl std::error::Error for Error {}
