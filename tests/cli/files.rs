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
fn make_relabels_and_mixes_by_a_seed_and_keeps_the_group() {
    let folder = Folder::new();
    let texts = ["", "--mix", "--relabel", "--relabel --seed 1", "--mix --relabel --seed 1"]
        .map(|options| folder.run(format!("make M12 {options}").trim()).answered().stdout);
    assert_eq!(std::collections::HashSet::<&String>::from_iter(&texts).len(), texts.len());
    assert_eq!(folder.run("make M12 --relabel --seed 1").answered().stdout, texts[3]);
    let groups = texts.map(|text| smallbase::Group::parse(&text).unwrap());
    assert!(groups.iter().all(|group| group.order().unwrap() == 95040u32.into()));
    let equal = [(0, 1), (0, 2), (3, 4)].map(|(a, b)| groups[a].equals(&groups[b]).unwrap());
    assert_eq!(equal, [true, false, true]);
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

#[test]
fn the_meataxe_file_of_a_trivial_group_holds_one_identity() {
    let folder = Folder::new();
    folder.run("center S3 --output center.mtx").answered();
    assert_eq!(folder.read("center.mtx"), "12 1 3 1\n1\n2\n3\n");
    folder.pipe("Group(())", "center - --output empty.mtx").answered();
    assert_eq!(folder.read("empty.mtx"), "12 1 1 1\n1\n");
}

#[cfg(unix)]
mod unix {
    use std::fs::{self, Permissions};
    use std::io::{BufRead, BufReader, Write};
    use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Command, Stdio};

    use crate::{Folder, Run, cyclic_groups};

    const C2: &str = "G := Group([\n(1,2)\n]);\n";

    /// Runs a line of the shell, in which `$0` is the command.
    fn shell(folder: &Folder, line: &str) -> Run {
        let mut command = Command::new("sh");
        command.args(["-c", line, env!("CARGO_BIN_EXE_smallbase")]).current_dir(folder.path());
        Run::of(command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap())
    }

    #[test]
    fn a_path_to_an_open_descriptor_keeps_the_log() {
        for ending in ["/dev/stdout >> log", "/dev/stderr 2>> log", "/dev/fd/7 7>> log", "link >> log"] {
            let folder = Folder::new().with("log", "before\n");
            symlink("/dev/stdout", folder.path().join("link")).unwrap();
            shell(&folder, &format!("\"$0\" make C2 --format gap --output {ending}")).answered();
            assert_eq!(folder.read("log"), format!("before\n{C2}"), "{ending}");
            assert_eq!(folder.files(), ["link", "log"]);
        }
    }

    #[test]
    fn answers_and_groups_share_standard_output() {
        let folder = Folder::new().with("in", &cyclic_groups([2, 3]));
        let line = "{ echo 1; \"$0\" center in --json --format json --output /dev/stdout; echo 2; } > log; cat log";
        let results = shell(&folder, line).answered().results();
        let with = |key| results.iter().filter(|result| result.get(key).is_some()).count();
        assert_eq!((results.len(), with("group_order"), with("generators")), (6, 2, 2));
        assert_eq!([&results[0], &results[5]], [1, 2]);
    }

    #[test]
    fn a_named_pipe_is_written_through() {
        let folder = Folder::new();
        let run = shell(&folder, "mkfifo pipe.g; \"$0\" make C2 --output pipe.g & cat pipe.g; wait");
        assert_eq!(run.answered().stdout, C2);
        assert!(fs::metadata(folder.path().join("pipe.g")).unwrap().file_type().is_fifo());
    }

    #[test]
    fn an_endless_batch_ends_with_the_reader_of_its_output() {
        let feed = "yes '{\"generators\": [[2,1]]}' 2> /dev/null";
        let line = format!("{feed} | \"$0\" center - --json --format json --output /dev/stdout | head -n 1");
        assert_eq!(shell(&Folder::new(), &line).answered().results()[0]["degree"], 2);
    }

    #[test]
    fn links_are_followed_and_modes_are_kept() {
        let folder = Folder::new().with("sub/other", "");
        let path = |name: &str| folder.path().join(name);
        for (target, link) in [("sub/second", "first.g"), ("real", "sub/second"), ("circle.g", "circle.g")] {
            symlink(target, path(link)).unwrap();
        }
        folder.run("make C3 --output first.g").answered();
        let mode = |name| fs::metadata(path(name)).unwrap().permissions().mode() & 0o777;
        assert_eq!(mode("sub/real"), mode("sub/other"));
        fs::set_permissions(path("sub/real"), Permissions::from_mode(0o640)).unwrap();
        folder.run("make C2 --output first.g").answered();
        assert_eq!((folder.read("sub/real").as_str(), mode("sub/real")), (C2, 0o640));
        assert!(path("first.g").is_symlink() && path("sub/second").is_symlink());
        folder.run("make C2 --output circle.g").failed(2, "circle");
    }

    #[test]
    fn what_may_not_be_written_is_refused_before_the_work() {
        let folder = Folder::new().with("kept.g", "old").with("input", "old");
        fs::set_permissions(folder.path().join("kept.g"), Permissions::from_mode(0o444)).unwrap();
        assert_eq!(folder.run("radical S4 --output kept.g").failed(2, "read-only").stdout, "");
        folder.run("make S4 --output kept.g").failed(2, "read-only");
        folder.run("radical S4 --output new.g/").failed(2, "folder");
        shell(&folder, "\"$0\" make S4 --format gap --output /dev/stdin < input").failed(2, "/dev/stdin");
        assert_eq!([folder.read("kept.g"), folder.read("input")], ["old"; 2]);
        assert_eq!(folder.files(), ["input", "kept.g"]);
    }

    #[test]
    fn a_signal_leaves_the_old_file_and_no_other() {
        for signal in [1, 2, 9, 15] {
            let folder = Folder::new().with("out.jsonl", "old");
            let mut child = folder.start("center - --json --output out.jsonl");
            child.stdin.as_ref().unwrap().write_all(cyclic_groups([2, 3, 4]).as_bytes()).unwrap();
            let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
            assert_eq!(answers.by_ref().take(3).count(), 3);
            assert_eq!(folder.files(), ["out.jsonl"]);
            // The tests may run with a signal ignored, as under `nohup`.
            shell(&folder, &format!("kill -{signal} {0}; kill -9 {0}", child.id())).answered();
            assert!(child.wait().unwrap().signal().is_some());
            assert_eq!((folder.files(), folder.read("out.jsonl")), (vec!["out.jsonl".into()], "old".into()));
        }
    }
}
