//! The chain in which the normal structure of a group is found: its own, or that on its short orbits.

use super::inside;
use crate::Result;
use crate::action::Hom;
use crate::chain::{Chain, Word, broken};
use crate::context::{Context, Threshold};
use crate::kind::Body;
use crate::recognize::Structure;
use crate::structure::Node;
use crate::subgroup::{Points, Realized, Subgroup};

/// An orbit of fewer points is cheap to work on.
const LONG_ORBIT: Threshold = Threshold { usual: 1024, in_tests: 8 };

/// The short orbits together have at most one point for so many of the longest.
const GAIN: Threshold = Threshold { usual: 4, in_tests: 2 };

/// A group, and an isomorphism onto a group of far smaller degree where one is at hand.
pub(super) struct Stage {
    group: Realized,
    smaller: Option<Hom>,
}

impl Stage {
    pub fn of(group: &Realized, cx: &mut Context) -> Result<Self> {
        Ok(Self { group: group.clone(), smaller: on_short_orbits(group.chain(), cx)? })
    }

    pub fn chain(&self) -> &Chain {
        self.smaller.as_ref().map_or(self.group.chain(), Hom::image)
    }

    pub fn ambient(&self) -> &Chain {
        self.group.ambient()
    }

    /// The node of the chain. `structure` belongs to the first basic orbit of the group's own chain.
    pub fn node(&self, structure: Option<&Structure>) -> Node {
        Node::new(self.chain()).with(structure.filter(|_| self.smaller.is_none()).cloned())
    }

    /// The ambient words for some words of the chain.
    pub fn lift_all(&self, words: &[Word], cx: &Context) -> Result<Vec<Word>> {
        match &self.smaller {
            Some(smaller) => self.group.lift_all(&smaller.lift_all(words, cx)?, cx),
            None => self.group.lift_all(words, cx),
        }
    }

    /// The words of the chain for some ambient words of members, where it is that on the short orbits.
    pub fn lower_all(&self, words: &[Word], cx: &mut Context) -> Result<Option<Vec<Word>>> {
        let Some(smaller) = &self.smaller else { return Ok(None) };
        let lower = |word: &Word| smaller.image().factor(&smaller.apply(word, cx)?, cx)?.ok_or_else(broken);
        cx.each(&self.group.lower_all(words, cx)?, lower).map(Some)
    }

    /// The group of some words of the chain.
    pub fn body(&self, subgroup: Subgroup, cx: &Context) -> Result<Body> {
        Ok(inside(self.ambient(), Subgroup { generators: self.lift_all(&subgroup.generators, cx)?, ..subgroup }))
    }

    pub fn bodies(&self, subgroups: Vec<Subgroup>, cx: &Context) -> Result<Vec<Body>> {
        subgroups.into_iter().map(|subgroup| self.body(subgroup, cx)).collect()
    }
}

/// The action on the shortest orbits, where those are few points and its order is that of the group.
fn on_short_orbits(group: &Chain, cx: &mut Context) -> Result<Option<Hom>> {
    if group.degree() < LONG_ORBIT.get(cx) || group.trees().any(|tree| tree.orbit().len() + 1 >= group.degree()) {
        return Ok(None);
    }
    let orbits = group.orbits(cx)?;
    let mut short: Vec<&[u32]> = orbits.classes().filter(|orbit| orbit.len() > 1).collect();
    short.sort_by_cached_key(|orbit| orbit.len());
    let Some(longest) = short.pop().map(<[u32]>::len).filter(|&longest| longest >= LONG_ORBIT.get(cx)) else {
        return Ok(None);
    };
    let mut points = Vec::new();
    for orbit in short {
        if GAIN.get(cx) * (points.len() + orbit.len()) > longest {
            break;
        }
        points.extend_from_slice(orbit);
    }
    if points.is_empty() { Ok(None) } else { Hom::faithful(group, Points::new(group.degree(), &points), cx) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chain::Draft;
    use crate::kind::tests::{CHAIN, each_seed, held};
    use crate::{Error, Group, Perm};

    /// The generators on their own points, after those of the action on the elements.
    fn beside_regular(name: &str) -> Result<(Group, Vec<Perm>)> {
        let (small, regular) = (Group::named(name)?, Group::named(&format!("Regular({name})"))?);
        let pairs = regular.generators()?.iter().zip(small.generators()?);
        let both =
            pairs.map(|(a, b)| Perm::side_by_side(&[a.with_degree(regular.degree()), b.with_degree(small.degree())]));
        Ok((small.clone(), both.collect::<Result<_>>()?))
    }

    #[test]
    fn answers_on_short_orbits_are_normal_subgroups_with_the_orders_of_the_plain_action() {
        let staged = std::cell::Cell::new(0);
        each_seed(2, |seed, _| {
            for name in ["S4", "S5", "GL(2,3)", "Direct(A5,S3)", "Wreath(C2,S3)", "AGL(1,11)"] {
                let (small, generators) = beside_regular(name)?;
                let (degree, mut cx) = (generators[0].degree(), Context::seeded(seed));
                let chain = Draft::of(degree, &generators, &mut cx)?.finish(&small.factored_order()?, &mut cx)?;
                staged.set(staged.get() + usize::from(on_short_orbits(&chain, &mut cx)?.is_some()));
                let large = held(degree, &generators, CHAIN, seed);
                let answers = |group: &Group| -> Result<Vec<Group>> {
                    let single =
                        vec![group.solvable_radical()?, group.fitting_subgroup()?, group.center()?, group.socle()?];
                    Ok([single, group.derived_series()?, group.upper_central_series()?].concat())
                };
                let (found, plain) = (answers(&large)?, answers(&small)?);
                assert_eq!(found.len(), plain.len(), "{name}");
                for (found, plain) in found.iter().zip(plain) {
                    let afresh = held(degree, found.generators()?, CHAIN, seed);
                    assert!(afresh.order()? == plain.order()? && afresh.is_normal_in(&large)?, "{name}");
                }
            }
            Ok(())
        });
        assert!(staged.get() >= 6, "{staged:?}");
    }

    #[test]
    fn answers_for_two_groups_on_short_orbits_are_those_of_the_plain_action() {
        each_seed(4, |seed, random| {
            for name in ["S4", "GL(2,3)", "Direct(A5,S3)", "Wreath(C2,S3)"] {
                let (small, generators) = beside_regular(name)?;
                let degree = generators[0].degree();
                let first = (degree - small.degree()) as u32;
                let shorten = |perm: &Perm| Perm::new((first..degree as u32).map(|p| perm.image(p) - first).collect());
                let as_given = |perms: &[Perm]| held(degree, perms, CHAIN, seed);
                let shortened =
                    |perms: &[Perm]| held(small.degree(), &perms.iter().map(shorten).collect::<Vec<_>>(), CHAIN, 1);
                let large = as_given(&generators);
                let elements = [large.random_element(random)?.pow(1 + seed as i64 % 3), large.random_element(random)?];
                let normal = large.normal_closure(&as_given(&elements[..1]))?.generators()?.to_vec();
                let answers = |group: &dyn Fn(&[Perm]) -> Group| -> Result<Vec<Group>> {
                    let (whole, own, other) = (group(&generators), group(&elements[..1]), || group(&elements[1..]));
                    let nested = [whole.normal_closure(&own)?, whole.commutator_subgroup(&own)?];
                    let beside = [other().normal_closure(&own)?, other().commutator_subgroup(&own)?];
                    let centralizers = [whole.centralizer(&group(&normal))?, other().centralizer(&group(&normal))?];
                    let meets = [other().intersection(&group(&normal))?, group(&normal).intersection(&other())?];
                    Ok([nested, beside, centralizers, meets].concat())
                };
                for (found, plain) in answers(&as_given)?.iter().zip(answers(&shortened)?) {
                    let short = shortened(found.generators()?);
                    assert!(found.order()? == plain.order()? && short.order()? == plain.order()?, "{name}");
                    assert!(short.is_subgroup_of(&plain)? && found.is_subgroup_of(&large)?, "{name}");
                }
                let own = as_given(&elements[..1]);
                match large.centralizer(&own) {
                    Err(Error::NotNormal { element, conjugator }) => {
                        assert!(own.contains(&element)? && large.contains(&conjugator)?, "{name}");
                    }
                    found => assert!(found.is_ok() && own.is_normal_in(&large)?, "{name}"),
                }
            }
            Ok(())
        });
    }

    /// The first probes lie in the orbit of the cyclic group, and few of the others meet a given pair.
    #[test]
    fn a_wreath_product_is_seen_to_be_faithful() -> Result<()> {
        let (group, mut cx) = (Group::named("Direct(C97,Wreath(C2,C30))")?, Context::seeded(1));
        let (degree, order) = (group.degree(), group.factored_order()?);
        let chain = Draft::of(degree, group.generators()?, &mut cx)?.finish(&order, &mut cx)?;
        assert!(Hom::faithful(&chain, Points::new(degree, &Vec::from_iter(0..degree as u32)), &mut cx)?.is_some());
        Ok(())
    }

    #[test]
    fn short_orbits_with_a_kernel_are_not_used() -> Result<()> {
        let (group, mut cx) = (Group::named("Direct(Regular(A5),S3)")?, Context::seeded(1));
        let chain =
            Draft::of(group.degree(), group.generators()?, &mut cx)?.finish(&group.factored_order()?, &mut cx)?;
        assert!(on_short_orbits(&chain, &mut cx)?.is_none());
        Ok(())
    }
}
