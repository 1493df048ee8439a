//! The simple groups of a given order, by the classification.

use std::cell::LazyCell;

use super::{Simple, Sporadic, lie};
use crate::Factored;

/// The nonabelian simple groups of this order, in the order of the variants of [`Simple`]. There are two only
/// for A8 and L3(4), and for S2n(q) and O2n+1(q) with odd `q` and `n ≥ 3`. Nothing is factored.
///
/// Fields of 2^64 or more elements are left out: a group over one needs more than 2^64 points.
pub(crate) fn with_order(order: &Factored) -> Vec<Simple> {
    let sporadic = Sporadic::all().filter(|group| group.factors() == order.factors()).map(Simple::Sporadic);
    let mut groups: Vec<_> = alternating(order).into_iter().chain(of_lie_type(order)).chain(sporadic).collect();
    groups.sort_unstable();
    groups
}

fn alternating(order: &Factored) -> Option<Simple> {
    // The exponent of 2 in n! is n less the number of ones in n. A prime lies between n/2 and n.
    let twos = u64::from(order.exponent(2)) + 1;
    let largest = order.primes().last()?;
    (twos.max(5).max(largest)..=(twos + 64).min(largest.saturating_mul(2)))
        .filter(|n| n - u64::from(n.count_ones()) == twos)
        .map(Simple::Alternating)
        .find(|group| group.order() == *order)
}

fn of_lie_type(order: &Factored) -> Vec<Simple> {
    let value = LazyCell::new(|| order.value());
    let bits = order.log2();
    let mut groups = Vec::new();
    for &(p, exponent) in order.factors() {
        // In the defining characteristic |G| < |P|³ for a Sylow subgroup P. The extra bit covers rounding.
        if 3.0 * f64::from(exponent) * (p as f64).log2() + 1.0 < bits {
            continue;
        }
        let field_degrees = (1..=exponent.min(63)).filter(|&f| exponent.is_multiple_of(f));
        let candidates = field_degrees.flat_map(|f| lie::with_sylow_order(p, f, exponent / f));
        groups.extend(candidates.filter(|group| lie::Formula::of(group).value() == *value));
    }
    groups
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(order: &Factored) -> String {
        with_order(order).iter().map(Simple::to_string).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn there_are_56_groups_of_order_below_a_million() {
        let groups: Vec<_> = (4..1_000_000).step_by(4).flat_map(|n| with_order(&Factored::of(n))).collect();
        assert_eq!(groups.len(), 56);
        let others = groups.iter().filter(|group| !matches!(group, Simple::Linear { dimension: 2, .. }));
        assert_eq!(
            others.map(Simple::to_string).collect::<Vec<_>>().join(" "),
            "A5 A6 A7 L3(3) U3(3) M11 A8 L3(4) U4(2) Sz(8) U3(4) M12 U3(5) J1 A9 L3(5) M22 J2 S4(4)"
        );
        assert_eq!(names(&Factored::default()), "");
    }

    #[test]
    fn known_orders_have_their_names() {
        let known = [
            (1_451_520, "S6(2)"),
            (4_245_696, "G2(3)"),
            (17_971_200, "2F4(2)'"),
            (174_182_400, "O8+(2)"),
            (197_406_720, "O8-(2)"),
            (211_341_312, "3D4(2)"),
            (4_585_351_680, "S6(3) O7(3)"),
            (10_073_444_472, "R(27)"),
            (460_815_505_920, "O'N"),
            (4_952_179_814_400, "O8+(3)"),
            (10_151_968_619_520, "O8-(3)"),
            (3_311_126_603_366_400, "F4(2)"),
            (4_157_776_806_543_360_000, "Co1"),
        ];
        for (order, name) in known {
            assert_eq!(names(&Factored::of(order)), name);
        }
        assert_eq!(Simple::E6(2).order().value().to_string(), "214841575522005575270400");
        assert_eq!(Simple::TwistedE6(2).order().value().to_string(), "76532479683774853939200");
        assert_eq!(names(&Factored::factorial(100_000)), "");
    }

    #[test]
    fn every_group_is_found_from_its_order() {
        let fields = [(2, 1, 130), (3, 1, 64), (2, 2, 40), (5, 1, 40), (2, 3, 13), (3, 3, 7), (10_000_019, 1, 2)];
        let lie = fields.into_iter().flat_map(|(p, f, end)| (1..end).flat_map(move |n| lie::with_sylow_order(p, f, n)));
        let alternating = (5..70).chain([100_000]).map(Simple::Alternating);
        for group in lie.chain(alternating).chain(Sporadic::all().map(Simple::Sporadic)) {
            let found = with_order(&group.order());
            let twin = match group {
                Simple::Symplectic { dimension, q } => dimension >= 6 && q % 2 == 1,
                Simple::Orthogonal { .. } | Simple::Alternating(8) | Simple::Linear { dimension: 3, q: 4 } => true,
                _ => false,
            };
            assert!(found.contains(&group) && found.len() == 1 + usize::from(twin), "{group}: {found:?}");
        }
    }
}
