//! The `serde` feature.

use std::fmt::Debug;

use serde::Serialize;
use serde::de::DeserializeOwned;
use smallbase::io::{self, Record};
use smallbase::{Certainty, Factored, Group, Perm};

fn round_trip<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T, json: &str) {
    assert_eq!(serde_json::to_string(&value).unwrap(), json);
    assert_eq!(serde_json::from_str::<T>(json).unwrap(), value);
}

fn refuses<T: DeserializeOwned + Debug>(texts: &[&str]) {
    for text in texts {
        assert!(serde_json::from_str::<T>(text).is_err_and(|error| error.is_data()), "{text}");
    }
}

#[test]
fn values_come_back_as_they_were() {
    round_trip("(1,2,3)".parse::<Perm>().unwrap(), "[2,3,1]");
    round_trip(Perm::identity(), "[]");
    round_trip(Group::named("A6").unwrap().factored_order().unwrap(), "[[2,3],[3,2],[5,1]]");
    round_trip(Certainty::Certain, "0.0");
    round_trip(Certainty::MonteCarlo(0.25), "0.25");
}

#[test]
fn a_record_is_a_line_that_the_reader_takes() {
    let lines = [
        r#"{"name":"S3","degree":3,"generators":[[2,1,3],[2,3,1]],"order":"6"}"#,
        r#"{"name":null,"degree":2,"generators":[[2,1]],"order":null}"#,
    ];
    for line in lines {
        round_trip(io::parse(line).unwrap(), line);
    }
}

#[test]
fn broken_invariants_are_refused() {
    refuses::<Perm>(&["[0,1]", "[1,1]", "[2,3]", "[-1]"]);
    refuses::<Factored>(&["[[4,1]]", "[[1,1]]", "[[2,0]]", "[[3,1],[2,1]]", "[[2,1],[2,1]]", "[[2,4000000000]]"]);
    refuses::<Certainty>(&["1.0", "-0.5"]);
    refuses::<Record>(&[
        r#"{"degree":2,"generators":[[3,2,1]]}"#,
        r#"{"degree":4000000000,"generators":[]}"#,
        r#"{"degree":2,"generators":[],"order":"0"}"#,
    ]);
}
