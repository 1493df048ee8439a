//! The names of the formats.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use crate::{Error, Result};

/// A way to write a permutation group as text. Its name in text is the variant's, in lower case.
///
/// ```
/// use smallbase::io::Format;
///
/// assert_eq!("meataxe".parse::<Format>()?, Format::MeatAxe);
/// assert_eq!(Format::SymPy.to_string(), "sympy");
/// # Ok::<(), smallbase::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// GAP code or output, such as `Group((1,2,3), PermList([2,1]))`.
    Gap,
    /// Magma code or output, such as `PermutationGroup<3 | (1,2,3), \[2,1,3]>`.
    Magma,
    /// The MeatAxe's text files: a header such as `12 1 3 2`, then images.
    MeatAxe,
    /// Sage code or output, such as `PermutationGroup([[(1,2),(3,4)], (1,2,3)])`.
    Sage,
    /// SymPy code or output, such as `PermutationGroup(Permutation(0,1,2))`. Points count from 0.
    SymPy,
    /// The output of bliss, with its `Generator:` lines.
    Bliss,
    /// The output of dreadnaut, from nauty or Traces. Points count from 0 unless the output shows otherwise.
    Nauty,
    /// Cycles or image lists, one a line or separated by commas. Points count from 0 where a 0 occurs.
    Plain,
    /// Objects with the keys `generators`, `name`, `degree` and `order`: one, or one a line (JSON Lines).
    Json,
    /// OSCAR code, such as `@permutation_group(3, (1,2,3), (1,2))`.
    Oscar,
    /// Mathematica code or output, such as `PermutationGroup[{Cycles[{{1,2,3}}]}]`.
    Mathematica,
}

const NAMES: [(Format, &str); 11] = [
    (Format::Gap, "gap"),
    (Format::Magma, "magma"),
    (Format::MeatAxe, "meataxe"),
    (Format::Sage, "sage"),
    (Format::SymPy, "sympy"),
    (Format::Bliss, "bliss"),
    (Format::Nauty, "nauty"),
    (Format::Plain, "plain"),
    (Format::Json, "json"),
    (Format::Oscar, "oscar"),
    (Format::Mathematica, "mathematica"),
];

/// The most permutations under one header of the MeatAxe: what its field of six digits holds.
pub(super) const MEATAXE_MAX_COUNT: u64 = 999_999;

/// Whether the file's name ends in `.gz`.
pub(super) fn is_gzip_name(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}

impl Format {
    /// The format that a file's name suggests, whatever its case and ignoring a final `.gz`. O(1).
    ///
    /// | Format | Extensions |
    /// |---|---|
    /// | GAP | `g`, `gap`, and `g1`, `g2`, … |
    /// | Magma | `m`, `mag`, `magma` |
    /// | MeatAxe | `mtx`, `meataxe`, and `m1`, `m2`, … |
    /// | JSON | `json`, `jsonl`, `ndjson` |
    /// | Sage, SymPy | `sage`, `py` |
    /// | OSCAR, Mathematica | `jl`, `wl` |
    ///
    /// ```
    /// use smallbase::io::Format;
    ///
    /// assert_eq!(Format::from_extension("M24.m1.gz".as_ref()), Some(Format::MeatAxe));
    /// assert_eq!(Format::from_extension("M24.txt".as_ref()), None);
    /// ```
    pub fn from_extension(path: &Path) -> Option<Self> {
        let path = if is_gzip_name(path) { Path::new(path.file_stem()?) } else { path };
        let extension = path.extension()?.to_str()?.to_ascii_lowercase();
        let letters = extension.trim_end_matches(|c: char| c.is_ascii_digit());
        let numbered = letters.len() < extension.len();
        match (letters, numbered) {
            ("g", _) | ("gap", false) => Some(Self::Gap),
            ("m" | "mag" | "magma", false) => Some(Self::Magma),
            ("m", true) | ("mtx" | "meataxe", false) => Some(Self::MeatAxe),
            ("json" | "jsonl" | "ndjson", false) => Some(Self::Json),
            ("sage", false) => Some(Self::Sage),
            ("py", false) => Some(Self::SymPy),
            ("jl", false) => Some(Self::Oscar),
            ("wl", false) => Some(Self::Mathematica),
            _ => None,
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        NAMES.iter().filter(|(format, _)| format == self).try_for_each(|(_, name)| f.pad(name))
    }
}

impl FromStr for Format {
    type Err = Error;

    /// The format of that name, in any case, or [`Error::InvalidArgument`]. O(1).
    fn from_str(text: &str) -> Result<Self> {
        NAMES.iter().find(|(_, name)| name.eq_ignore_ascii_case(text)).map(|&(format, _)| format).ok_or_else(|| {
            let names = NAMES.map(|(_, name)| name).join(", ");
            Error::InvalidArgument(format!("expected one of the formats {names}, got `{text}`"))
        })
    }
}
