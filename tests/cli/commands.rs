//! Each command, on groups whose answers are in the textbooks.

use serde_json::{Value, json};
use smallbase::{Group, Perm};

use crate::Folder;

#[test]
fn analyze_gives_the_main_answers() {
    Folder::new().expect(
        "analyze AGL(2,7) --seed 5",
        json!({
            "name": "AGL(2,7)", "degree": 49, "seed": 5, "order": "98784", "radical": "294", "fitting": "49",
            "center": "1", "p_cores": {"2": "1", "3": "1", "7": "49"}, "solvable": false, "nilpotent": false,
            "composition": "L2(7), C7^2, C3, C2^2",
        }),
    );
}

#[test]
fn subgroups_have_their_orders_and_generators() {
    let folder = Folder::new().with("klein", "(1,2)(3,4), (1,3)(2,4)");
    let cases = [
        ("radical Direct(S4,A5)", "24", "1440"),
        ("radical Direct(S4,A5) --method luks-seress", "24", "1440"),
        ("fitting GL(2,3)", "8", "48"),
        ("pcore S4 --prime 2", "4", "24"),
        ("pcore S4 --prime 5", "1", "24"),
        ("center GL(2,5)", "4", "480"),
        ("hypercenter Dihedral(12)", "4", "24"),
        ("socle Direct(S4,S5)", "240", "2880"),
        ("residual Direct(S4,S5) --kind perfect", "60", "2880"),
        ("residual C36 --kind elementary --prime 3", "12", "36"),
        ("residual Direct(C4,A5) --kind abelian-semisimple", "120", "240"),
        ("residual Direct(C4,A5) --kind semisimple", "2", "240"),
        ("stabilizer M11 --points 1,2", "72", "7920"),
        ("symmetric-centralizer Regular(S3)", "6", "6"),
        ("centralizer S4 --of klein", "4", "24"),
        ("normal-closure S6 --of C3", "360", "720"),
        ("intersection C4 --with A4", "2", "4"),
        ("commutator A4 --with A4", "4", "12"),
        ("quotient AGL(2,7)", "336", "98784"),
        ("quotient S4 --prime 2", "6", "24"),
    ];
    folder.expect_subgroups(&cases);
    assert_eq!(folder.json("radical S4").get("generators"), None);
}

#[test]
fn series_and_factors() {
    let folder = Folder::new();
    folder.expect("series S4 --kind derived", json!({"orders": ["24", "12", "4", "1"]}));
    folder.expect("series S4 --kind lower-central", json!({"orders": ["24", "12"]}));
    folder.expect("series Dihedral(4) --kind upper-central", json!({"orders": ["1", "2", "8"]}));
    folder.expect("series S4 --kind fitting", json!({"orders": ["1", "4", "12", "24"]}));
    let top = json!({"order": "2", "abelian": true, "name": "C2"});
    folder.expect("composition S5", json!({"factors": [top, {"order": "60", "abelian": false, "name": "A5"}]}));
    folder
        .expect("chief Wreath(A5,C2)", json!({"factors": [top, {"order": "3600", "abelian": false, "name": "A5^2"}]}));
    folder.expect("abelian-invariants Direct(C12,S3)", json!({"abelian_invariants": [2, 3, 4]}));
    folder.expect("socle Wreath(A5,C2) --factors", json!({"nonabelian_minimal_normal": [{"name": "A5", "count": 2}]}));
    assert_eq!(folder.json("socle A5").get("nonabelian_minimal_normal"), None);
}

#[test]
fn properties_and_comparisons() {
    let folder = Folder::new().with("double", "(1,2)(3,4)");
    folder.expect(
        "properties M11",
        json!({"abelian": false, "nilpotent": false, "solvable": false, "perfect": true, "simple": true,
            "regular": false, "semiregular": false, "transitivity": 4, "fitting_height": null}),
    );
    folder.expect(
        "properties C6",
        json!({"abelian": true, "nilpotent": true, "solvable": true, "perfect": false, "simple": false,
            "regular": true, "semiregular": true, "transitivity": 1, "fitting_height": 1}),
    );
    let cases = [
        ("S4", [true, true, true, true], json!(["24"])),
        ("A4", [true, false, true, true], json!(["24", "12"])),
        ("double", [true, false, false, true], json!(["24", "4", "2"])),
        ("S3", [true, false, false, false], Value::Null),
        ("C5", [false; 4], Value::Null),
    ];
    for (other, [subgroup, equal, normal, subnormal], orders) in cases {
        folder.expect(
            &format!("compare S4 --with {other}"),
            json!({"subgroup": subgroup, "equal": equal, "normal": normal, "subnormal": subnormal, "orders": orders}),
        );
    }
}

#[test]
fn a_program_evaluates_to_its_element() {
    let folder = Folder::new().with("group", "(1,2,3,4,5), (1,2,3)").with("element", "(2,4)(3,5)");
    folder.expect("contains group --element (1,2) --program", json!({"contains": false, "program": null}));
    folder.expect("contains group --element [2,3,1]", json!({"contains": true}));
    folder.expect("contains group --element ()", json!({"contains": true}));
    folder.expect("contains group --element (7,8,9)", json!({"contains": false}));
    let steps = folder.json("contains group --element element --program")["program"].take();
    let mut values: Vec<Perm> = vec!["(1,2,3,4,5)".parse().unwrap(), "(1,2,3)".parse().unwrap()];
    for step in serde_json::from_value::<Vec<Vec<i64>>>(steps).unwrap() {
        let factors = step.iter().map(|&index| values[index.unsigned_abs() as usize - 1].pow(index.signum()));
        values.push(factors.fold(Perm::identity(), |product, factor| &product * &factor));
    }
    assert_eq!(values.last().unwrap().to_string(), "(2,4)(3,5)");
}

#[test]
fn blocks_and_suborbits() {
    let folder = Folder::new().with("sparse", r#"{"degree": 100000, "generators": ["(1,2,3,4)"]}"#);
    folder.expect(
        "blocks Wreath(S3,C2) --list",
        json!({"transitive": true, "primitive": false, "minimal_blocks": {"size": 3, "count": 2},
            "orbits": [[1, 2, 3, 4, 5, 6]], "block_systems": [[[[1, 2, 3], [4, 5, 6]]]], "primitive_type": null}),
    );
    folder.expect("blocks AGL(2,3)", json!({"primitive": true, "primitive_type": "affine", "socle": "9"}));
    folder.expect("blocks C1", json!({"transitive": true, "primitive": false}));
    folder.expect(
        "blocks sparse",
        json!({"transitive": false, "primitive": false,
            "orbit_sizes": [{"size": 1, "count": 99996}, {"size": 4, "count": 1}],
            "forest": [{"orbit_size": 1, "block_sizes": [], "count": 99996},
                {"orbit_size": 4, "block_sizes": [2], "count": 1}]}),
    );
    assert!(folder.run("blocks sparse").answered().stdout.len() < 500);
    folder.expect(
        "suborbits Dihedral(5) --point 2 --list",
        json!({"point": 2, "rank": 3, "suborbits": [[1, 3], [2], [4, 5]],
            "suborbit_sizes": [{"size": 1, "count": 1}, {"size": 2, "count": 2}]}),
    );
}

#[test]
fn certainty_is_the_librarys() {
    let folder = Folder::new();
    let options = smallbase::Options::new().seed(1).error_bound(1e-5).unwrap();
    for name in ["C7", "M24", "AGL(2,7)", "Regular(A6)"] {
        let certain = Group::named_with(name, options.clone()).unwrap().certainty().unwrap().is_certain();
        let bound = if certain { json!(0) } else { json!(1e-5) };
        folder.expect(
            &format!("radical {name} --seed 1 --error 1e-5"),
            json!({"certain": certain, "error_bound": bound}),
        );
    }
    let certain = json!({"certain": true, "error_bound": 0});
    folder.expect("analyze M24", certain.clone());
    folder.expect("radical M24 --verify", certain.clone());
    folder.expect("radical M24 --order 2^10*3^3*5*7*11*23", certain.clone());
    folder.expect("compare M24 --with M23 --order 244823040", certain);
}

#[test]
fn a_reported_seed_repeats_the_run() {
    let folder = Folder::new();
    let first = folder.json("radical AGL(2,7) --generators");
    assert!(first["seed"].as_u64().unwrap() < 1 << 53);
    assert_eq!(folder.json(&format!("radical AGL(2,7) --generators --seed {}", first["seed"])), first);
    assert_ne!(folder.json("order C2")["seed"], first["seed"]);
}

#[test]
fn error_rate_gives_an_interval() {
    let result =
        Folder::new().json("error-rate Wreath(S3,S3) --operation pcore --prime 3 --trials 40 --error 0.25 --seed 1");
    assert_eq!((&result["trials"], &result["promised"], &result["refuted"]), (&json!(40), &json!(0.25), &json!(false)));
    let number = |value: &Value| value.as_f64().unwrap();
    let interval = number(&result["interval"][0])..=number(&result["interval"][1]);
    assert!(interval.contains(&(number(&result["failures"]) / 40.0)) && number(&result["proved"]) <= 40.0, "{result}");
}

#[test]
fn statistics_come_on_request() {
    let folder = Folder::new();
    assert_eq!(folder.json("order M24").get("stats"), None);
    let stats = &folder.json("radical M24 --stats")["stats"];
    assert!(stats["passes"].as_f64() > Some(0.0) && stats["sifts"].as_u64() > Some(0), "{stats}");
    assert_eq!(stats["tree_depths"].as_array().unwrap().len(), 7);
    assert!(stats["phases"].as_array().unwrap().iter().any(|phase| phase["name"] == "building the chain"));
    assert!(folder.run("order M24 --stats").answered().stdout.contains("building the chain"));
}

#[test]
fn text_is_short_and_json_is_exact() {
    let folder = Folder::new();
    let text = folder.run("order M11 --verify --seed 3").answered().stdout;
    assert_eq!(
        text,
        "M11 on 11 points\n  order      7920 = 2^4 * 3^2 * 5 * 11\n  certainty  certain\n  seed       3\n"
    );
    let text = folder.run("analyze S100").answered().stdout;
    assert!(text.contains("2^97 * 3^48") && text.contains("97 (25 primes), about 9.33e157"), "{text}");
    assert!(text.len() < 800, "{text}");
    let factorial: smallbase::BigUint = (1..=100u32).product();
    folder.expect("order S100", json!({"order": factorial.to_string()}));
}

#[test]
fn help_version_and_completions() {
    let folder = Folder::new();
    assert!(folder.run("--help").answered().stdout.contains("smallbase analyze 'AGL(2,1009)'"));
    assert!(folder.run("pcore --help").answered().stdout.contains("--prime <P>"));
    assert_eq!(folder.run("--version").answered().stdout, format!("smallbase {}\n", env!("CARGO_PKG_VERSION")));
    for shell in ["bash", "zsh", "fish"] {
        assert!(folder.run(&format!("completions {shell}")).answered().stdout.contains("normal-closure"));
    }
}
