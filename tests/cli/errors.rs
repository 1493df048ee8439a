//! Bad calls, bad input and limits.

use crate::{Folder, Run};

#[test]
fn bad_calls_give_status_2_and_a_reason() {
    let folder = Folder::new().with("overlap", "(1,2,1)").with("empty", "").with("swap", "(1,2)");
    let cases = [
        ("", "Usage"),
        ("order", "<GROUP>"),
        ("order nowhere.g", "nowhere.g: expected a file or the name of a group"),
        ("order M24.g", "M24.g: expected a file"),
        ("order GL(2,6)", "prime power"),
        ("order overlap", "overlap:1:"),
        ("order empty", "empty:"),
        ("order .", "smallbase: .:"),
        ("order swap --input-format meataxe", "swap:1:"),
        ("order - -", "only once"),
        ("order S4 --order 12", "the stated order is 12, but the order found is 24"),
        ("order S4 --order 0", "--order"),
        ("order S4 --error 0", "error bound"),
        ("order S4 --error nan", "error bound"),
        ("order S4 --threads 0", "--threads"),
        ("order S4 --time-limit 0", "positive number of seconds"),
        ("order S4 --memory-limit much", "500M"),
        ("pcore S4 --prime 4", "expected a prime"),
        ("centralizer S4 --of swap", "not normalized"),
        ("stabilizer S4 --points 0", "counted from 1"),
        ("stabilizer S4 --points 5", "beyond the degree"),
        ("contains S4 --element (1,2", "--element:1:"),
        ("contains S4 --element (1,2),(3,4)", "exactly one permutation"),
        ("error-rate S4 --trials 0", "at least one trial"),
        ("make swap", "swap"),
        ("make S4 --format sage", "for output"),
    ];
    for (words, message) in cases {
        assert_eq!(folder.run(words).failed(2, message).stdout, "", "{words}");
    }
}

#[test]
fn an_option_that_would_be_ignored_is_refused() {
    let cases = [
        ("order S4 --generators", "--generators"),
        ("analyze S4 --output out.g", "--output"),
        ("radical S4 --prime 2", "--prime"),
        ("radical S4 --format gap", "--output"),
        ("residual S4 --kind perfect --prime 2", "--prime goes with"),
        ("residual S4 --kind elementary", "--prime goes with"),
        ("error-rate S4 --prime 2", "--prime goes with"),
        ("order S4 --input-format gap", "is for files"),
        ("make S4 --seed 1", "--seed"),
        ("bench --json --csv", "--csv"),
    ];
    let folder = Folder::new();
    for (words, message) in cases {
        folder.run(words).failed(2, message);
    }
}

#[test]
fn limits_give_status_3_and_say_what_was_stopped() {
    let folder = Folder::new().with("wide", "(1,1000000)");
    folder.run("order wide --memory-limit 1M").failed(3, "memory limit");
    folder.run("order C1000000 --memory-limit 1M").failed(3, "memory limit");
    folder.run("make C1000000 --memory-limit 1M").failed(3, "memory limit");
    folder.run("order C999999999").failed(3, "C999999999");
    folder.run("order Wreath(S3,C3000) --memory-limit 1M").failed(3, "long base");
    let late = folder.run("error-rate M24 --trials 1000000000000 --time-limit 0.2 --json");
    assert!(late.failed(3, "the time limit of 0.2 s passed").column("error")[0].contains("time limit"));
    folder.run("order M24 --time-limit 1e300 --memory-limit 1000T").answered();
}

#[test]
fn the_time_limit_ends_a_read_that_blocks() {
    let mut child = Folder::new().start("order - --time-limit 0.1");
    let _held_open = child.stdin.take();
    Run::of(child).failed(3, "while reading");
}
