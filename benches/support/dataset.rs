//! The groups of the benchmark, as the dataset lists them.

use serde_json::Value;

/// The family and the recipe of each member of a tier that has a short base, by family.
pub fn tier(tier: &str) -> Vec<(String, String)> {
    let manifest = include_str!("../../datasets/manifest.jsonl");
    let members = manifest.lines().map(|line| serde_json::from_str::<Value>(line).expect("the manifest is JSON Lines"));
    let text = |member: &Value, key: &str| member[key].as_str().unwrap_or_default().to_owned();
    let mut chosen: Vec<_> = members
        .filter(|member| member["tier"] == tier)
        .map(|member| (text(&member, "family"), text(&member, "recipe")))
        .filter(|(family, _)| !family.starts_with("long_"))
        .collect();
    chosen.sort();
    chosen
}
