//! The command as a user runs it.

mod batches;
mod bench;
mod commands;
mod errors;
mod files;
mod inputs;
mod searches;
mod structure;

use std::io::Write;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

/// An empty folder in which commands run. Their words are separated by spaces.
struct Folder(TempDir);

#[derive(Debug)]
struct Run {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn path(&self) -> &Path {
        self.0.path()
    }

    fn with(self, file: &str, text: &str) -> Self {
        let path = self.path().join(file);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
        self
    }

    fn read(&self, file: &str) -> String {
        std::fs::read_to_string(self.path().join(file)).unwrap()
    }

    fn files(&self) -> Vec<String> {
        let entries = std::fs::read_dir(self.path()).unwrap();
        let mut files: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        files.sort();
        files
    }

    fn start(&self, words: &str) -> Child {
        let mut command = Command::new(env!("CARGO_BIN_EXE_smallbase"));
        command.args(words.split_whitespace()).current_dir(self.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    }

    fn run(&self, words: &str) -> Run {
        Run::of(self.start(words))
    }

    /// The input must fit into the buffer of a pipe.
    fn pipe(&self, input: &str, words: &str) -> Run {
        let child = self.start(words);
        child.stdin.as_ref().unwrap().write_all(input.as_bytes()).unwrap();
        Run::of(child)
    }

    fn json(&self, words: &str) -> Value {
        let results = self.run(&format!("{words} --json")).answered().results();
        assert_eq!(results.len(), 1, "{words}");
        results[0].clone()
    }

    /// Asserts that the one result has these keys and values.
    fn expect(&self, words: &str, expected: Value) {
        let result = self.json(words);
        for (key, value) in expected.as_object().unwrap() {
            assert_eq!(result.get(key), Some(value), "{key} of `{words}`");
        }
    }

    /// Asserts the order of each result and of its group, and that the generators give that order.
    fn expect_subgroups(&self, cases: &[(&str, &str, &str)]) {
        for &(words, order, group_order) in cases {
            let result = self.json(&format!("{words} --generators"));
            assert_eq!([&result["order"], &result["group_order"]], [order, group_order], "{words}");
            let cycles = result["generators"].as_array().unwrap().iter().map(|text| text.as_str().unwrap());
            let generated = smallbase::Group::new(cycles.map(|text| text.parse().unwrap()));
            assert_eq!(generated.order().unwrap().to_string(), order, "{words}");
        }
    }
}

impl Run {
    fn of(child: Child) -> Self {
        let output = child.wait_with_output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: output.status.code(), stdout, stderr }
    }

    #[track_caller]
    fn answered(self) -> Self {
        assert_eq!((self.status, &*self.stderr), (Some(0), ""));
        self
    }

    #[track_caller]
    fn failed(self, status: i32, message: &str) -> Self {
        assert!(self.status == Some(status) && self.stderr.contains(message), "expected `{message}` in {self:?}");
        self
    }

    fn results(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// The value of a key in each result, with `-` where it is no string.
    fn column(&self, key: &str) -> Vec<String> {
        self.results().iter().map(|result| result[key].as_str().unwrap_or("-").to_owned()).collect()
    }
}

/// JSON Lines of the cyclic groups of the given orders.
fn cyclic_groups(orders: impl IntoIterator<Item = usize>) -> String {
    let line = |n: usize| {
        let images: Vec<_> = (2..=n).chain([1]).collect();
        format!("{{\"name\": \"C{n}\", \"generators\": [{images:?}]}}\n")
    };
    orders.into_iter().map(line).collect()
}
