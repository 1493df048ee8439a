//! The built-in dataset: its shape, and the answers for its small groups.

use std::path::{Path, PathBuf};

use serde_json::Value;
use smallbase::io::parse_order;
use smallbase::{BigUint, Group, Object};

use super::cycles::parsed;
use super::options;

const SMALL_DEGREE: u64 = 5000;

fn folder() -> PathBuf {
    let above = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors();
    above.map(|folder| folder.join("datasets")).find(|folder| folder.is_dir()).unwrap()
}

fn cases() -> Vec<Value> {
    let manifest = std::fs::read_to_string(folder().join("manifest.jsonl")).unwrap();
    manifest.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn small_cases() -> impl Iterator<Item = Value> {
    cases().into_iter().filter(|case| case["degree"].as_u64().unwrap() <= SMALL_DEGREE)
}

fn order(value: &Value) -> BigUint {
    parse_order(value.as_str().unwrap()).unwrap()
}

fn factors(case: &Value) -> Vec<BigUint> {
    case["composition_factors"].as_array().unwrap().iter().map(order).collect()
}

#[test]
fn the_manifest_is_broad_and_consistent() {
    let cases = cases();
    assert!(cases.len() >= 40);
    let degrees: Vec<_> = cases.iter().map(|case| case["degree"].as_u64().unwrap()).collect();
    assert!(degrees.is_sorted() && degrees[0] == 10 && degrees.ends_with(&[10_000_000]));
    for case in &cases {
        let series = ["center", "fitting", "radical", "order"].map(|key| order(&case[key]));
        assert!(series.is_sorted_by(|below, above| above % below == BigUint::ZERO), "{case}");
        assert_eq!(factors(case).iter().product::<BigUint>(), series[3], "{case}");
        let source = if case["file"].is_string() { "GAP " } else { "formula: " };
        assert!(case["source"].as_str().unwrap().starts_with(source), "{case}");
    }
    let solvable = cases.iter().filter(|case| case["radical"] == case["order"]).count();
    let semisimple = cases.iter().filter(|case| case["radical"] == "1").count();
    assert!(solvable >= 10 && semisimple >= 10 && cases.len() - solvable - semisimple >= 10);
    let files = std::fs::read_dir(folder().join("groups")).unwrap();
    assert!(files.map(|file| file.unwrap().metadata().unwrap().len()).sum::<u64>() < 2_000_000);
}

#[test]
fn the_small_groups_have_their_answers() {
    for case in small_cases() {
        let group = match case["file"].as_str() {
            Some(file) => {
                let text = std::fs::read_to_string(folder().join(file)).unwrap();
                parsed(text.split(['[', ']']).nth_back(1).unwrap())
            }
            None => Group::named(case["recipe"].as_str().unwrap()).unwrap(),
        };
        let group = group.with_options(options(1));
        let found = [Ok(group.clone()), group.solvable_radical(), group.fitting_subgroup(), group.center()];
        let expected = ["order", "radical", "fitting", "center"].map(|key| order(&case[key]));
        assert_eq!(found.map(|group| group.unwrap().order().unwrap()), expected, "{case}");
        let mut found: Vec<_> =
            group.composition_series().unwrap().iter().map(|factor| factor.order().value()).collect();
        found.sort();
        assert_eq!((found, &case["degree"]), (factors(&case), &group.degree().into()), "{case}");
    }
}

#[test]
fn the_smallest_members_of_the_benchmark_have_their_further_answers() {
    let mut checked = 0;
    for case in cases().iter().filter(|case| case["tier"] == "xs") {
        let named = |key: &str| case[key].as_str().map(|name| Group::named_with(name, options(1)).unwrap());
        let (group, set) = (named("recipe").unwrap(), case["set"].as_u64().map(|size| (0..size as u32).collect()));
        let found = [
            ("centralizer", named("normal").map(|normal| group.centralizer(&normal))),
            ("normalizer", named("subgroup").map(|subgroup| group.search_normalizer(&subgroup))),
            ("stabilizer", set.map(|set| group.search_stabilizer(&Object::Set(set)))),
        ];
        for (key, found) in found {
            let found = found.map(|group| group.unwrap().order().unwrap());
            assert_eq!(found, case.get(key).map(order), "{key} of {case}");
            checked += usize::from(found.is_some());
        }
    }
    assert!(checked >= 20);
}
