//! Groups from plain cycles. `Group::parse` would add the readers of all languages to the code that is optimized.

use smallbase::{Group, Perm};

/// The group of a list such as `(1,2)(3,4), (1,3)`.
pub fn parsed(text: &str) -> Group {
    let points = |cycle: &str| cycle.split_terminator(',').map(|point| point.parse::<u32>().unwrap() - 1).collect();
    let perm = |text: &str| {
        let cycles: Vec<Vec<u32>> = text.trim_matches(['(', ')', ',']).split(")(").map(points).collect();
        Perm::from_cycles(&cycles).expect(text)
    };
    Group::new(text.split_whitespace().map(perm).collect::<Vec<_>>()).with_options(smallbase::Options::new().seed(1))
}
