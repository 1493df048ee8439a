//! From GROUP arguments to records.

use std::io::Cursor;
use std::path::{Path, PathBuf};

use smallbase::io::{Origin, Reader, Record};
use smallbase::{Group, Perm};

use super::failure::{Failure, Outcome};
use super::options::{Limits, Reading, Settings};

/// One group of an input, or why it could not be read.
#[derive(Clone)]
pub struct Entry {
    pub name: String,
    /// A record for each of its files.
    pub parts: Outcome<Vec<Record>>,
}

/// What one GROUP argument stands for.
#[derive(Clone, PartialEq)]
pub enum Source {
    Stdin,
    File(PathBuf),
    Name(String),
    /// Generators in the argument itself.
    Text(String),
}

type Records = Box<dyn Iterator<Item = (Option<String>, Outcome<Record>)> + Send>;
pub type Entries = Box<dyn Iterator<Item = Entry> + Send>;

impl Source {
    pub fn of(argument: &Path) -> Outcome<Self> {
        if argument.as_os_str() == "-" {
            return Ok(Self::Stdin);
        }
        let missing = argument.symlink_metadata().err();
        match (missing, argument.to_str()) {
            (None, _) => Ok(Self::File(argument.into())),
            // No name holds a slash, or a dot but in 2.Co1, so `GL(2,3).g` is a mistyped file.
            (_, Some(text))
                if Group::is_name(text) && !text.to_lowercase().replace("2.co1", "").contains(['.', '/']) =>
            {
                Ok(Self::Name(text.into()))
            }
            (_, Some(text)) if text.starts_with(['(', '[']) => Ok(Self::Text(text.into())),
            (Some(error), _) => Err(Failure::bad_call(format!(
                "{}: expected a file or the name of a group such as M24 or 'AGL(2,7)'; as a file: {error}",
                argument.display()
            ))),
        }
    }

    pub fn label(&self) -> String {
        match self {
            Self::Stdin => "stdin".into(),
            Self::File(path) => path.display().to_string(),
            Self::Name(name) => name.clone(),
            Self::Text(_) => "argument".into(),
        }
    }

    /// Whether reading it may have to wait for another process.
    pub fn may_block(&self) -> bool {
        match self {
            Self::Stdin => true,
            Self::File(path) => !path.is_file(),
            Self::Name(_) | Self::Text(_) => false,
        }
    }

    /// Opens nothing before the first record is asked for, since opening a pipe can block.
    fn records(self, reading: &Reading, settings: &Settings) -> Records {
        let (reading, settings) = (reading.clone(), settings.clone());
        let open = move |source: Self| -> Records {
            let failed = |error: smallbase::Error| Failure::from(error).under_time_limit(settings.time_limit);
            let reader = match source {
                Self::Stdin => Ok(Reader::new(std::io::stdin(), source.label())),
                Self::File(path) => Reader::open(path),
                Self::Text(ref text) => Ok(Reader::new(Cursor::new(text.clone()), source.label())),
                Self::Name(name) => {
                    let options =
                        settings.time_limit.into_iter().fold(settings.options.clone(), |o, t| o.time_limit(t));
                    let record = Group::named_with(&name, options).and_then(|group| Record::try_from(&group));
                    return Box::new(std::iter::once((None, record.map_err(failed))));
                }
            };
            match reader {
                Ok(reader) => {
                    let reader = reading.input_format.into_iter().fold(reader, Reader::format);
                    let reader = reading.pick.iter().fold(reader, Reader::pick);
                    let reader = reading.first_point.into_iter().fold(reader, Reader::first_point);
                    let reader = reader.memory_limit(settings.memory_limit);
                    Box::new(reader.map(|item| match item {
                        Ok(record) => (record.name.clone(), Ok(record)),
                        Err(failure) => (failure.name, Err(failure.error.into())),
                    }))
                }
                Err(error) => Box::new(std::iter::once((None, Err(failed(error))))),
            }
        };
        Box::new(std::iter::once(self).flat_map(open))
    }
}

pub fn label(sources: &[Source]) -> String {
    sources.iter().map(Source::label).collect::<Vec<_>>().join(" ")
}

/// The groups of one source, or the one group that several sources generate. Each is read when it is asked for.
pub fn entries(sources: Vec<Source>, reading: &Reading, settings: &Settings) -> Entries {
    let label = label(&sources);
    if let [source] = &sources[..] {
        let entry = move |(index, (name, record)): (usize, (Option<String>, Outcome<Record>))| {
            let numbered = || if index == 0 { label.clone() } else { format!("{label}#{}", index + 1) };
            Entry { name: name.unwrap_or_else(numbered), parts: record.map(|record| vec![record]) }
        };
        return Box::new(source.clone().records(reading, settings).enumerate().map(entry));
    }
    let (reading, settings) = (reading.clone(), settings.clone());
    Box::new(std::iter::once_with(move || Entry { name: label, parts: parts(sources, &reading, settings) }))
}

/// The one record of each source. They share the memory limit.
pub fn parts(sources: Vec<Source>, reading: &Reading, mut settings: Settings) -> Outcome<Vec<Record>> {
    let mut parts = Vec::new();
    for source in sources {
        let label = source.label();
        let mut records = source.records(reading, &settings);
        let (Some((_, record)), None) = (records.next(), records.next()) else {
            return Err(Failure::bad_call(format!("{label}: expected one group, got a batch")));
        };
        let record = record?;
        let bytes: usize = record.generators.iter().map(|perm| size_of_val(perm.images())).sum();
        settings.memory_limit = settings.memory_limit.saturating_sub(bytes as u64);
        settings.options = settings.options.memory_limit(settings.memory_limit);
        parts.push(record);
    }
    Ok(parts)
}

/// The group that the parts generate together. The order of one part among several says nothing about it.
pub fn join(parts: Vec<Record>) -> Record {
    let join = |mut joined: Record, part: Record| {
        (joined.degree, joined.order) = (joined.degree.max(part.degree), None);
        joined.generators.extend(part.generators);
        joined
    };
    parts.into_iter().reduce(join).unwrap_or_default()
}

/// The permutation in a file of that name, or else in the argument itself, and the first point of its text.
pub fn element(option: &str, argument: &str, limits: &Limits) -> Outcome<(Perm, u32)> {
    limits.start_threads()?;
    let reader = if Path::new(argument).exists() {
        Reader::open(argument)?
    } else {
        Reader::new(Cursor::new(argument.to_owned()), option)
    };
    let mut reader = reader.memory_limit(limits.memory());
    let record = reader.next().transpose().map_err(smallbase::Error::from)?.unwrap_or_default();
    match (&record.generators[..], reader.next()) {
        ([perm], None) => Ok((perm.clone(), record.origin().map_or(1, Origin::first_point))),
        _ => Err(Failure::bad_call(format!("{option}: expected exactly one permutation"))),
    }
}
