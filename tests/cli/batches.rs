//! Many groups in one run.

use std::io::{BufRead, BufReader, Write};

use crate::{Folder, Run, cyclic_groups};

#[test]
fn results_keep_the_order_of_the_input() {
    let orders: Vec<_> = (0..1200).map(|i| if i == 700 { 30_000 } else { 1 + i % 23 }).collect();
    let run = Folder::new().with("in", &cyclic_groups(orders.clone())).run("order in --json").answered();
    assert_eq!(run.column("order"), orders.iter().map(usize::to_string).collect::<Vec<_>>());
}

#[test]
fn a_failing_group_leaves_a_record_and_the_batch_goes_on() {
    let lines = r#"{"name": "false", "generators": ["(1,2)"], "order": "3"}
        {"name": "broken", "generators": ["(1,1)"]}
        {"generators": ["(1,2,3)"], "order": "3", "other": 1}"#;
    let run = Folder::new().pipe(lines, "order - --json").failed(2, "false: the stated order is 3");
    assert_eq!(run.column("name"), ["false", "broken", "stdin#3"]);
    assert_eq!(run.column("order"), ["-", "-", "3"]);
    assert!(run.column("error")[1].starts_with("stdin:2:") && run.results()[2]["certain"] == true, "{run:?}");

    let lines = cyclic_groups([2]) + "{\"generators\": [\"(1,9000000)\"]}\n" + &cyclic_groups([3]);
    let run = Folder::new().pipe(&lines, "order - --json --memory-limit 10M").failed(3, "memory limit");
    assert_eq!(run.column("order"), ["2", "-", "3"]);
    Folder::new().pipe(r#"{"generators": ["(1,2)"], "order": "2"}"#, "order - --order 4").failed(2, "differs");
}

#[test]
fn second_groups_go_with_the_first_by_position() {
    let folder = Folder::new().with("three", &cyclic_groups([3, 4, 5])).with("two", &cyclic_groups([3, 2]));
    assert_eq!(folder.run("intersection three --with three --json").answered().column("order"), ["3", "4", "5"]);
    assert_eq!(folder.run("intersection three --with A5 --json").answered().column("order"), ["3", "2", "5"]);
    let run = folder.run("compare three --with two --json").failed(2, "ends after 2 groups");
    assert_eq!(run.column("other_order"), ["3", "2", "-"]);
    assert_eq!(folder.run("compare two --with three --json").failed(2, "more groups").column("order"), ["3", "2"]);
    folder.run("order two three").failed(2, "expected one group");
}

#[test]
fn threads_do_not_change_the_output() {
    let folder = Folder::new();
    let names = ["AGL(2,5)", "Wreath(S4,A5)", "GL(3,3)", "Direct(M11,S4)", "AGL(1,70001)", "Dihedral(30)"];
    let lines: String = names.iter().map(|name| folder.run(&format!("make {name} --format json")).stdout).collect();
    let folder = folder.with("in", &lines);
    let run = |threads| folder.run(&format!("radical in --generators --json --seed 9 --threads {threads}")).answered();
    let alone = run(1);
    assert_eq!(alone.column("name"), names);
    assert!(alone.stdout == run(4).stdout);
}

#[test]
fn many_threads_do_not_shrink_a_groups_memory() {
    let folder = Folder::new().with("in", &cyclic_groups([5000; 8]));
    let peak = folder.run("order in --json --stats --seed 1").results()[0]["stats"]["peak_bytes"].as_u64().unwrap();
    let run = folder.run(&format!("order in --json --seed 1 --threads 64 --memory-limit {}", 8 * peak));
    assert_eq!(run.answered().column("order"), ["5000"; 8]);
}

#[test]
fn each_line_of_a_pipe_is_answered_before_the_next_comes() {
    let folder = Folder::new();
    let mut child = folder.start("order - --json");
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for n in [2, 7, 5] {
        child.stdin.as_ref().unwrap().write_all(cyclic_groups([n]).as_bytes()).unwrap();
        assert!(answers.next().unwrap().unwrap().contains(&format!("\"order\":\"{n}\"")));
    }
    Run::of(child).answered();
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = Folder::new().with("in", &cyclic_groups([3; 3000]));
    for words in
        ["order in", "center in --output out.jsonl", "make C100000", "bench --max-degree 12", "completions zsh"]
    {
        let mut child = folder.start(words);
        drop(child.stdout.take());
        Run::of(child).answered();
    }
    assert_eq!(folder.read("out.jsonl").lines().count(), 3000);
}
