//! Groups from files and to files.

use serde_json::json;

use crate::{Folder, cyclic_groups};

#[test]
fn files_come_before_names_and_several_make_one_group() {
    let folder = Folder::new().with("M24", "(1,2)").with("a", "(1,2,3,4)");
    folder.expect("order M24", json!({"order": "2"}));
    folder.expect("order M24 a", json!({"name": "M24 a", "degree": 4, "order": "24"}));
    folder.expect("normal-closure S5 --of a --of M24", json!({"order": "120"}));
    folder.expect("order a --input-format plain", json!({"order": "4"}));
    assert_eq!(folder.pipe("(1,2,3)", "order - M24 --json").answered().column("order"), ["6"]);
}

#[test]
fn output_files_read_back() {
    let folder = Folder::new();
    for file in ["r.g", "r.m", "r.mtx", "r.json", "r.g.gz", "r.txt --format magma"] {
        folder.run(&format!("radical AGL(2,7) --output {file}")).answered();
        let file = file.split(' ').next().unwrap();
        folder.expect(&format!("compare AGL(2,7) --with {file}"), json!({"other_order": "294", "normal": true}));
        folder.run(&format!("center M11 --output {file} --format json")).answered();
        folder.expect(&format!("order {file}"), json!({"order": "1", "degree": 11}));
    }
}

#[test]
fn make_writes_to_a_file_or_to_standard_output() {
    let folder = Folder::new();
    assert_eq!(folder.run("make PSL(3,4) --output group.mtx").answered().stdout, "");
    folder.expect("order group.mtx", json!({"order": "20160", "degree": 21}));
    let text = folder.run("make M12").answered().stdout;
    assert_eq!(folder.pipe(&text, "order - --input-format gap --json").column("order"), ["95040"]);
}

#[test]
fn a_batch_is_written_as_json_lines_with_a_line_for_each_group() {
    let folder = Folder::new().with("in", &(cyclic_groups([4]) + "{\"name\": \"bad\"}\n" + &cyclic_groups([6])));
    for file in ["out.jsonl", "out.jsonl.gz"] {
        folder.run(&format!("pcore in --prime 2 --output {file}")).failed(2, "bad");
        let run = folder.run(&format!("order {file} --json"));
        assert_eq!(run.column("name"), ["C4", "bad", "C6"]);
        assert_eq!(run.column("order"), ["4", "-", "2"]);
    }
    assert_eq!(folder.files(), ["in", "out.jsonl", "out.jsonl.gz"]);
}

#[test]
fn a_failure_leaves_the_old_file_and_no_other() {
    let folder = Folder::new().with("old.g", "old").with("old.jsonl", "old");
    let folder = folder.with("two", &cyclic_groups([2, 3])).with("three", &cyclic_groups([2, 3, 4]));
    folder.run("radical S4 --order 7 --output old.g").failed(2, "stated order");
    folder.run("radical two --output old.g").failed(2, "JSON Lines");
    folder.run("commutator two --with three --output old.jsonl").failed(2, "more groups");
    folder.run("radical S4 --output new.txt").failed(2, "--format");
    folder.run("radical S4 --output nowhere/new.g").failed(2, "folder");
    assert_eq!([folder.read("old.g"), folder.read("old.jsonl")], ["old"; 2]);
    assert_eq!(folder.files(), ["old.g", "old.jsonl", "three", "two"]);
}
