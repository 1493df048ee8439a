//! Why a call or one of its groups got no answer, and the exit status that says so.

use std::fmt::Display;
use std::time::Duration;

use smallbase::Error;

pub type Outcome<T = ()> = Result<T, Failure>;

const BAD_CALL: u8 = 2;
const LIMIT: u8 = 3;

#[derive(Clone, Debug)]
pub struct Failure {
    pub message: String,
    pub status: u8,
    /// The library's error, where it gave one.
    pub cause: Option<Box<Error>>,
}

impl Failure {
    pub fn bad_call(message: impl Into<String>) -> Self {
        Self { message: message.into(), status: BAD_CALL, cause: None }
    }

    pub fn limit(message: impl Into<String>) -> Self {
        Self { message: message.into(), status: LIMIT, cause: None }
    }

    pub fn io(file: impl Display, error: impl Display) -> Self {
        Self::bad_call(format!("{file}: {error}"))
    }

    pub fn out_of_time(limit: Duration, during: &str) -> Self {
        Self::limit(format!("the time limit of {} s passed while {during}", limit.as_secs_f64()))
    }

    /// Names the user's time limit in place of what was left of it for the last call.
    pub fn under_time_limit(self, whole: Option<Duration>) -> Self {
        let (Some(whole), Some(mut error)) = (whole, self.cause.clone()) else { return self };
        if let Error::TimeLimit { limit, .. } = &mut *error {
            *limit = whole;
        }
        (*error).into()
    }

    pub fn is_out_of_memory(&self) -> bool {
        matches!(self.cause.as_deref(), Some(Error::MemoryLimit { .. }))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let hint = match &error {
            Error::TimeLimit { during, .. } | Error::MemoryLimit { during, .. } if during.contains("chain") => {
                "; time and memory grow with the degree, and faster with a long base"
            }
            _ => "",
        };
        let status = if error.is_limit() { LIMIT } else { BAD_CALL };
        Self { message: format!("{error}{hint}"), status, cause: Some(Box::new(error)) }
    }
}
