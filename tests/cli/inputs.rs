//! What the command tells of its input, and the options that decide how it is read.

use serde_json::json;

use crate::Folder;

#[test]
fn results_tell_the_format_the_first_point_and_the_name() {
    let script = "Big := Group((1,2,3,4), (1,2));\nPart := Subgroup(Big, [(1,2,3)]);";
    let folder = Folder::new().with("two", script).with("one", "G := Group((1,2));").with("zero", "(0,1)");
    folder.expect("order two", json!({"order": "3", "format": "gap", "first_point": 1, "picked": "Part"}));
    folder.expect("order two --pick Big", json!({"order": "24", "picked": "Big", "notes": []}));
    folder.expect("compare two --pick Big --with two", json!({"other_order": "3", "other_picked": "Part"}));
    folder.expect("order S4", json!({"format": null, "first_point": null, "picked": null}));
    folder.expect("contains S4 --element (0,1)", json!({"element_first_point": 0}));
    let text = |words| folder.run(words).answered().stdout;
    assert!(
        text("order two").contains("gap, the group Part") && text("order two").contains("--pick takes another: Big")
    );
    assert!(text("order zero").contains("its point 0 is point 1") && !text("order one").contains("input"));
    assert!(text("stabilizer --help").contains("They count from 1"));
    folder.run("order two --pick Small").failed(2, "`Small`");
    folder.run("order S4 --pick G").failed(2, "is for files");
    folder.run("order one --first-point 0").failed(2, "counts from 1");
    folder.run("order zero --first-point 2").failed(2, "--first-point");
}

#[test]
fn all_files_of_a_call_count_alike() {
    let folder = Folder::new().with("a", "(0,1)").with("b", "(2,3)");
    folder.expect("order a b", json!({"order": "4", "degree": 4, "first_point": 0}));
    folder.expect("order b a", json!({"order": "4"}));
    folder.expect("commutator b --with a", json!({"order": "1", "first_point": 0, "other_first_point": 0}));
    folder.expect("order b --first-point 0", json!({"degree": 4}));
}

#[test]
fn a_name_stays_text() {
    let name = r"=1+1\u001b[2J\u009b\n";
    let lines = format!("{{\"name\": \"{name}\", \"generators\": []}}\n{{\"name\": \"{name}\"}}");
    let manifest = format!(r#"{{"name": "{name}", "recipe": "S3", "order": "5"}}"#);
    let folder = Folder::new().with("groups", &lines).with("manifest", &manifest);
    for words in
        ["order groups", "order groups --json", "bench manifest", "bench manifest --json", "bench manifest --csv"]
    {
        let run = folder.run(words);
        assert!(run.stdout.contains("=1+1") && run.stderr.contains("=1+1"), "{run:?}");
        assert!(!(run.stdout + &run.stderr).contains(['\u{1b}', '\u{9b}']), "{words}");
    }
    assert_eq!(folder.run("order groups --json").column("name")[0], "=1+1\u{1b}[2J\u{9b}\n");
    assert!(folder.run("bench manifest --csv").stdout.lines().nth(1).unwrap().starts_with("'=1+1"));
}
