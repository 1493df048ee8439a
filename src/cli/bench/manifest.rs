//! Manifests: groups with their known answers. `docs/datasets.md` describes the keys.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use smallbase::BigUint;
use smallbase::io::{self, Record};

use crate::cli::failure::{Failure, Outcome};
use crate::cli::input::{self, Entries, Entry, Source};
use crate::cli::options::{Reading, Settings};

/// A manifest is read whole, so that a fault in its last line shows before the first group is run.
const MOST_BYTES: u64 = 64 << 20;

const BUILT_IN: &str = include_str!("../../../datasets/manifest.jsonl");

macro_rules! embed {
    ($($name:literal)*) => {
        &[$((concat!("groups/", $name, ".g"), include_str!(concat!("../../../datasets/groups/", $name, ".g")))),*]
    };
}

/// The files that the built-in manifest names, with their text.
const BUILT_IN_FILES: &[(&str, &str)] = embed! {
    "a5-diagonal" "a7-cosets" "borel-3-7" "extraspecial-243" "gl-2-3-regular" "gu-3-3" "m11" "m22-pairs"
    "parabolic-4-3" "petersen" "pgammal-2-9" "psu-3-5" "s4-wr-s3" "s5-s4-subdirect" "sextet" "sl-2-5-central"
    "sl-2-5-regular" "sylow-2-s32" "sylow-3-s27" "sz-8"
};

#[derive(Deserialize)]
#[serde(try_from = "String")]
pub struct Order(pub BigUint);

impl TryFrom<String> for Order {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        io::parse_order(&text).map(Self).map_err(|error| format!("bad order ({error})"))
    }
}

/// One line of a manifest.
#[derive(Deserialize)]
#[serde(expecting = "an object with a name, and a file or a recipe")]
pub struct Case {
    pub name: String,
    pub degree: Option<usize>,
    pub order: Option<Order>,
    pub radical: Option<Order>,
    pub fitting: Option<Order>,
    pub center: Option<Order>,
    pub composition_factors: Option<Vec<Order>>,
    /// Any value, since manifests may use the key for something else.
    #[serde(default)]
    pub tier: serde_json::Value,
    recipe: Option<String>,
    file: Option<PathBuf>,
    #[serde(skip)]
    embedded: Option<&'static str>,
}

impl Case {
    /// The one group of this case, which is made or read when it is asked for.
    pub fn entries(&self, settings: &Settings) -> Entries {
        let sources = self.recipe.clone().map(Source::Name).into_iter().chain(self.file.clone().map(Source::File));
        let (name, embedded, settings) = (self.name.clone(), self.embedded, settings.clone());
        let load = move || -> Outcome<Vec<Record>> {
            let read = || input::parts(sources.collect(), &Reading::default(), settings);
            embedded.map_or_else(read, |text| Ok(vec![io::parse(text)?]))
        };
        Box::new(std::iter::once_with(|| Entry { name, parts: load() }))
    }
}

/// The cases of the manifest at `path`, or of the built-in one.
pub fn read(path: Option<&Path>) -> Outcome<Vec<Case>> {
    let Some(path) = path else {
        let mut cases = parse(BUILT_IN, "the built-in manifest")?;
        for case in &mut cases {
            let is_named = |file: &&(&str, &str)| case.file.as_deref() == Some(Path::new(file.0));
            case.embedded = BUILT_IN_FILES.iter().find(is_named).map(|file| file.1);
        }
        return Ok(cases);
    };
    let (label, mut text) = (path.display().to_string(), String::new());
    let read = File::open(path).and_then(|file| file.take(MOST_BYTES + 1).read_to_string(&mut text));
    if read.map_err(|error| Failure::io(&label, error))? as u64 > MOST_BYTES {
        return Err(Failure::limit(format!("{label}: a manifest takes at most {} MiB", MOST_BYTES >> 20)));
    }
    let mut cases = parse(text.trim_start_matches('\u{feff}'), &label)?;
    for file in cases.iter_mut().filter_map(|case| case.file.as_mut()) {
        *file = path.with_file_name(&file);
    }
    Ok(cases)
}

fn parse(text: &str, label: &str) -> Outcome<Vec<Case>> {
    let case = |(line, number): (&str, usize)| {
        let case: Case = serde_json::from_str(line).map_err(|error| {
            let message = error.to_string();
            let cause = message.rsplit_once(" at line ").map_or(&*message, |parts| parts.0);
            Failure::io(format_args!("{label}:{number}:{}", error.column()), cause)
        })?;
        if case.file.is_some() == case.recipe.is_some() {
            return Err(Failure::io(format_args!("{label}:{number}"), "expected either `file` or `recipe`"));
        }
        Ok(case)
    };
    let cases =
        text.lines().zip(1..).filter(|line| !line.0.trim().is_empty()).map(case).collect::<Outcome<Vec<_>>>()?;
    if cases.is_empty() { Err(Failure::io(label, "expected at least one group")) } else { Ok(cases) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_built_in_files_are_those_of_the_manifest() {
        let cases = read(None).unwrap();
        assert!(cases.iter().all(|case| case.file.is_some() == case.embedded.is_some()));
        assert_eq!(cases.iter().filter(|case| case.file.is_some()).count(), BUILT_IN_FILES.len());
    }
}
