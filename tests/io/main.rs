//! Reading and writing text.

mod choices;
mod formats;
mod graphs;
mod scripts;
mod streams;

use smallbase::Error;
use smallbase::io::{self, Format, Reader, Record};

fn reader(text: &str) -> Reader {
    Reader::new(std::io::Cursor::new(text.to_owned()), "input")
}

fn first(mut reader: Reader) -> Result<Record, Error> {
    Ok(reader.next().unwrap()?)
}

fn summary(record: &Record) -> String {
    format!("{} {:?}", record.degree, record.generators)
}

fn read_as(text: &str, format: Format) -> Result<Record, Error> {
    first(reader(text).format(format))
}

/// Each text gives its degree and generators, whether the format is detected or named, and with any line ends.
#[track_caller]
fn assert_reads(format: Format, cases: &[(&str, &str)]) {
    for &(text, expected) in cases {
        for text in [text.into(), format!("\n\n{text}\n\n"), text.replace('\n', "\r\n")] {
            assert_eq!(io::parse(&text).map(|record| summary(&record)), Ok(expected.into()), "{text}");
            assert_eq!(read_as(&text, format).map(|record| summary(&record)), Ok(expected.into()), "{text}");
        }
    }
}

/// Each text is refused at its line and column, with a cause that holds the given words.
#[track_caller]
fn assert_refuses(cases: &[(&str, (usize, usize), &str)]) {
    for &(text, position, words) in cases {
        let result = io::parse(text);
        let Err(Error::Parse { line, column, cause, .. }) = &result else { panic!("{text} gave {result:?}") };
        assert_eq!((*line, *column), position, "{text}: {cause}");
        assert!(cause.contains(words), "{text}: {cause}");
    }
}
