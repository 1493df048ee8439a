//! Groups too large to list, against a twin: the same group on two copies of its points.
//!
//! A group with two nontrivial orbits is taken neither for a giant nor for an action on sets, so the twin answers
//! by the general methods, which the model checks.

use rand::Rng;
use rand::seq::IndexedRandom;
use smallbase::{Error, Group, Perm, Result};

use super::calls::{BINARY, NUMERIC, RELATIONS, UNARY};
use super::options;
use super::samples::{Proof, Sample, random_word};
use super::scene::group_of;
use super::{Outcome, Random, cycle, during, perm, sorted};

#[derive(Clone)]
pub struct Twins {
    pub group: Group,
    pub twin: Group,
    /// The number of points in each copy.
    points: u32,
    proved: bool,
}

impl Twins {
    /// The copies have two points to spare, which other groups may move.
    pub fn new(sample: &Sample) -> Outcome<Self> {
        let points = sample.degree as u32 + 2;
        let twin = Group::with_degree(2 * points as usize, sample.generators.iter().map(|x| double(points, x)))?;
        let twin = twin.with_options(options(sample.seed));
        let group = group_of(sample, || Ok(twin.order()?))?;
        Ok(Self { group, twin, points, proved: sample.proof != Proof::MonteCarlo })
    }

    pub fn double(&self, x: &Perm) -> Perm {
        double(self.points, x)
    }

    /// Other generators under the same options.
    pub fn given(&self, generators: Vec<Perm>) -> Self {
        let twin = Group::new(generators.iter().map(|x| self.double(x))).with_options(self.twin.options().clone());
        let options = self.group.options().clone().verify(self.proved);
        Self { group: Group::new(generators).with_options(options), twin, ..*self }
    }

    /// Asserts that two results correspond, and pairs them.
    pub fn pair(&self, call: &str, group: Group, twin: Group) -> Outcome<Self> {
        assert_eq!(during(call, group.factored_order())?, twin.factored_order()?, "{call}");
        for x in during(call, group.generators())? {
            assert!(twin.contains(&self.double(x))?, "{call} has the generator {x}");
        }
        for x in twin.generators()? {
            assert!(group.contains(&perm((0..self.points).map(|point| x.image(point))))?, "{call} lacks {x}");
        }
        assert!(!self.proved || group.certainty()?.is_certain(), "{call} is certain");
        Ok(Self { group, twin, ..*self })
    }

    pub fn map(&self, name: &str, call: impl Fn(&Group) -> Result<Group>) -> Outcome<Self> {
        self.pair(name, during(name, call(&self.group))?, during(name, call(&self.twin))?)
    }

    /// Members, members spoiled on two points, and words.
    pub fn candidates(&self, rng: &mut Random) -> Outcome<Vec<Perm>> {
        let point = rng.random_range(1..self.points);
        let (member, swap) = (self.group.random_element(rng)?, cycle(&[rng.random_range(0..point), point]));
        assert!(self.twin.contains(&self.double(&member))?, "the random element {member}");
        let leaving = &member * &cycle(&[point - 1, self.points - 1]);
        Ok(vec![&member * &swap, leaving, swap, member, random_word(self.group.generators()?, rng)])
    }

    /// Every call on one group whose answer does not depend on the action.
    pub fn check_structure(&self) -> Outcome {
        self.pair("the group", self.group.clone(), self.twin.clone())?;
        for (name, call, _) in UNARY {
            let (groups, twins) = (during(name, call(&self.group))?, during(name, call(&self.twin))?);
            assert_eq!(groups.len(), twins.len(), "{name}");
            groups.into_iter().zip(twins).try_for_each(|(group, twin)| self.pair(name, group, twin).map(drop))?;
        }
        for (name, call, _) in NUMERIC {
            assert_eq!(during(name, call(&self.group))?, call(&self.twin)?, "{name}");
        }
        let names = |group: &Group| -> Outcome<_> {
            let chief = sorted(group.chief_series()?.iter().map(|factor| factor.name().to_owned()));
            let socle = sorted(group.nonabelian_socle_factors()?.iter().map(Vec::len));
            Ok((chief, socle, group.analyze()?.composition_summary()))
        };
        assert_eq!(names(&self.group)?, names(&self.twin)?);
        let series = self.group.composition_series()?;
        for (factor, next) in series.iter().zip(series.iter().skip(1).map(Some).chain([None])).take(3) {
            let action = factor.action()?;
            let (image, kernel) = (action.image(), action.kernel()?);
            assert_eq!(&image.factored_order()?, factor.order());
            assert!(image.is_primitive()? && image.degree() <= self.group.degree(), "{factor:?}");
            assert!(next.map_or(Ok(kernel.factored_order()?.is_one()), |next| kernel.equals(next.term()))?);
        }
        Ok(())
    }

    /// Membership, programs, stabilizers, partial maps and homomorphisms.
    pub fn check_elements(&self, rng: &mut Random) -> Outcome {
        let (group, degree) = (&self.group, self.group.degree() as u32);
        let images: Vec<Perm> = group.generators()?.iter().map(|x| self.double(x)).collect();
        let map = group.homomorphism(&images)?;
        assert!(map.kernel()?.factored_order()?.is_one() && map.image().equals(&self.twin)?);
        let points: Vec<u32> = (0..rng.random_range(1..4)).map(|_| rng.random_range(0..degree)).collect();
        let stabilizer = self.map("pointwise_stabilizer", |g| g.pointwise_stabilizer(&points))?;
        self.map("set_stabilizer_core", |g| g.set_stabilizer_core(&points))?;
        self.pair("preimage", map.preimage(&stabilizer.twin)?, stabilizer.twin.clone())?;
        assert_eq!(group.suborbits(points[0])?, self.twin.suborbits(points[0])?);
        let chain = group.stabilizer_chain(&points[..1])?;
        assert_eq!(chain.orbits().map(|orbit| orbit.len()).product::<smallbase::BigUint>(), group.order()?);
        for x in self.candidates(rng)? {
            let member = self.twin.contains(&self.double(&x))?;
            assert_eq!(group.contains(&x)?, member, "{x}");
            let value = group.straight_line_program(&x).and_then(|program| program.evaluate_perms(group.generators()?));
            if member {
                assert_eq!((&value?, map.apply(&x)?, &map.lift(&self.double(&x))?), (&x, self.double(&x), &x));
                assert_eq!(chain.element(&Vec::from_iter(chain.base().iter().map(|&p| x.image(p)))).as_ref(), Some(&x));
            } else {
                assert!(matches!((value, map.apply(&x)), (Err(Error::NotMember { .. }), Err(Error::NotMember { .. }))));
            }
            let pairs: Vec<(u32, u32)> = points.iter().map(|&point| (point, x.image(point) % degree)).collect();
            let found = group.element_mapping(&pairs)?;
            assert_eq!(found.is_some(), self.twin.element_mapping(&pairs)?.is_some(), "{pairs:?}");
            if let Some((y, rest)) = found {
                assert!(group.contains(&y)? && pairs.iter().all(|&(from, to)| y.image(from) == to), "{pairs:?}");
                self.pair("element_mapping", rest, stabilizer.twin.clone())?;
            }
        }
        Ok(())
    }

    /// Orbits, blocks and type, against the restriction of the twin to one copy, which has a plain chain.
    pub fn check_action(&self) -> Outcome {
        let plain = self.twin.action_on_points(&Vec::from_iter(0..self.group.degree() as u32))?.image();
        let facts = |g: &Group| -> Outcome<_> {
            let flags = [g.is_transitive()?, g.is_semiregular()?, g.is_regular()?, g.is_primitive()?];
            let primitive: Vec<bool> = g.structure_forest()?.iter().map(|tree| tree.systems.is_empty()).collect();
            let centralizer = g.centralizer_in_symmetric_group()?.order()?;
            Ok((g.orbits()?, flags, g.transitivity()?, g.primitive_type()?, primitive, centralizer))
        };
        assert_eq!(facts(&self.group)?, facts(&plain)?);
        for system in self.group.structure_forest()?.iter().flat_map(|tree| &tree.systems).take(3) {
            let blocks: Vec<&[u32]> = system.blocks().collect();
            self.map("the kernel on blocks", |g| g.action_on_blocks(&blocks)?.kernel())?;
        }
        Ok(())
    }

    /// Every call on two groups.
    pub fn check_with(&self, other: &Self, rng: &mut Random) -> Outcome {
        let (g, h) = (&self.group, &other.group);
        for (name, call, _) in RELATIONS {
            assert_eq!(during(name, call(g, h))?, call(&self.twin, &other.twin)?, "{name}");
        }
        let orders = |g: &Group, h| -> Result<Option<Vec<_>>> {
            g.subnormal_series(h)?.map(|terms| terms.iter().map(Group::order).collect()).transpose()
        };
        assert_eq!(orders(g, h)?, orders(&self.twin, &other.twin)?);
        for (name, call, _) in BINARY {
            match (call(g, h), call(&self.twin, &other.twin)) {
                (Err(Error::NotNormal { element, conjugator, .. }), Err(Error::NotNormal { .. })) => {
                    assert!(
                        h.contains(&element)?
                            && g.contains(&conjugator)?
                            && !h.contains(&element.conjugate(&conjugator))?
                    );
                }
                (Err(Error::InvalidArgument(_)), Err(Error::InvalidArgument(_))) => {}
                (Ok(meet), Err(Error::InvalidArgument(_))) if g.is_subgroup_of(h)? => assert!(meet.equals(g)?),
                (group, twin) => drop(self.pair(name, during(name, group)?, during(name, twin)?)?),
            }
        }
        let x = &g.random_element(rng)? * other.candidates(rng)?.choose(rng).unwrap();
        match (g.factor_in_product(h, &x), self.twin.factor_in_product(&other.twin, &self.double(&x))) {
            (Ok(Some((a, b))), Ok(Some(_))) => assert!(&a * &b == x && g.contains(&a)? && h.contains(&b)?, "{x}"),
            (Ok(None), Ok(None)) | (Err(Error::InvalidArgument(_)), Err(Error::InvalidArgument(_))) => {}
            other => panic!("factoring {x} gives {other:?}"),
        }
        Ok(())
    }

    /// A subgroup, computed from this group or given by generators.
    pub fn subgroup(&self, rng: &mut Random) -> Outcome<Self> {
        let point = rng.random_range(0..self.group.degree() as u32);
        let (kind, generators) = (rng.random_range(0..7), self.group.generators()?);
        println!("subgroup of kind {kind}");
        Ok(match kind {
            0 => self.map("derived_subgroup", Group::derived_subgroup)?,
            1 => self.map("socle", Group::socle)?,
            2 => self.map("center", Group::center)?,
            3 => self.map("pointwise_stabilizer", |g| g.pointwise_stabilizer(&[point]))?,
            4 => self.given(self.group.derived_subgroup()?.generators()?.to_vec()),
            _ => self.given((4..kind).map(|_| random_word(generators, rng)).collect()),
        })
    }
}

fn double(points: u32, x: &Perm) -> Perm {
    perm((0..2 * points).map(|point| x.image(point % points) + point / points * points))
}
