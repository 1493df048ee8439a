//! The `bench` command on a user's manifest, and on the built-in one.

use crate::Folder;

const MANIFEST: &str = r#"
{"name": "from, a file", "file": "groups/s4", "order": "2^3*3", "fitting": "4", "composition_factors": ["3", "2", "2", "2"]}
{"name": "named", "recipe": "GL(2,5)", "degree": 24, "radical": "4", "center": "4", "tier": "s"}
{"name": "open", "recipe": "C30", "tier": 3}
"#;

fn with_manifest(text: &str) -> Folder {
    Folder::new().with("data/manifest.jsonl", text).with("data/groups/s4", "(1,2), (1,2,3,4)")
}

#[test]
fn a_manifest_is_run_as_a_table_json_or_csv() {
    let folder = with_manifest(MANIFEST);
    let run = |options: &str| folder.run(&format!("bench data/manifest.jsonl {options}")).answered();
    assert_eq!(run("--json").column("status"), ["right", "right", "unchecked"]);
    assert_eq!(run("--json --max-degree 4").column("name"), ["from, a file"]);
    assert_eq!(run("--json --tier s").column("name"), ["named"]);
    folder.run("bench data/manifest.jsonl --tier m").failed(2, "has the tier `m`");
    assert!(run("").stdout.contains("\n2 of 3 right in "));
    let csv = run("--csv").stdout;
    assert!(csv.starts_with("name,degree,status,seconds,peak_bytes,") && csv.contains("\n\"from, a file\",4,right,"));
    assert_eq!(csv.lines().count(), 4);
}

#[test]
fn the_command_carries_the_dataset_with_it() {
    let degree = |line| serde_json::from_str::<serde_json::Value>(line).unwrap()["degree"].as_u64().unwrap();
    let count = include_str!("../../datasets/manifest.jsonl").lines().filter(|&line| degree(line) <= 5000).count();
    let table = Folder::new().run("bench --max-degree 5000").answered().stdout;
    assert!(table.contains(&format!("\n{count} of {count} right")), "{table}");
}

#[test]
fn each_wrong_answer_is_noticed() {
    let faults = [
        (r#""order": "25""#, "order: expected 25, got 24"),
        (r#""radical": "12""#, "radical: expected 12, got 24"),
        (r#""fitting": "8""#, "fitting: expected 8, got 4"),
        (r#""center": "2""#, "center: expected 2, got 1"),
        (r#""degree": 5"#, "degree: expected 5, got 4"),
        (r#""composition_factors": ["2", "3", "4"]"#, "composition_factors: expected [2, 3, 4], got [2, 2, 2, 3]"),
    ];
    for (answer, message) in faults {
        let folder = with_manifest(&format!(r#"{{"name": "S4", "recipe": "S4", {answer}}}{MANIFEST}"#));
        let run = folder.run("bench data/manifest.jsonl --json").failed(1, message);
        assert_eq!(run.column("status"), ["wrong", "right", "right", "unchecked"]);
    }
}

#[test]
fn faults_in_a_manifest_are_located() {
    let cases = [
        ("", "expected at least one group"),
        ("\n{\"name\": \"x\"}", "manifest.jsonl:2: expected either"),
        (r#"{"name": "x", "recipe": "S4", "order": "many"}"#, "manifest.jsonl:1:"),
        (r#"{"name": "x", "file": "missing"}"#, "missing"),
    ];
    for (text, message) in cases {
        with_manifest(text).run("bench data/manifest.jsonl").failed(2, message);
    }
    let folder = with_manifest(r#"{"name": "big", "recipe": "C1000000"}"#);
    let run = folder.run("bench data/manifest.jsonl --json --memory-limit 1M").failed(3, "memory limit");
    assert_eq!(run.column("status"), ["failed"]);
}
