//! One case: a model, its subgroups as groups of the library, and the comparison of the two.

use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use smallbase::{BigUint, Error, Group, Perm};

use super::calls::{Binary, Unary};
use super::model::{Model, Set};
use super::samples::{Proof, Sample, all_samples};
use super::{Outcome, Random, check, cycle, during, perm, random};

/// A subgroup of the model, both ways.
#[derive(Clone)]
pub struct Known {
    pub group: Group,
    pub set: Set,
}

pub struct Scene {
    pub model: Model,
    pub sample: Sample,
    /// The group of the sample's generators.
    pub root: Known,
}

/// Runs a property on random groups, some given by generators and some computed from others.
#[track_caller]
pub fn check_groups(cases: u32, property: impl Fn(&Scene, &Known, &mut Random) -> Outcome) {
    check(cases, all_samples(), |sample| {
        let rng = &mut random(!sample.seed);
        let scene = Scene::new(sample)?;
        let subject = match rng.random_range(0..5) {
            0..3 => scene.root.clone(),
            _ => scene.realize(scene.subgroup(&scene.root.set, rng), rng)?,
        };
        property(&scene, &subject, rng)
    });
}

/// The group of a sample, proved as the sample says. Only a stated order needs `order`.
pub fn group_of(sample: &Sample, order: impl FnOnce() -> Outcome<BigUint>) -> Outcome<Group> {
    let group = Group::with_degree(sample.degree, sample.generators.clone())?.with_options(sample.options());
    match sample.proof {
        Proof::StatedOrder => return Ok(group.with_order(order()?)),
        Proof::VerifyCall => group.verify()?,
        Proof::MonteCarlo | Proof::VerifyOption => {}
    }
    Ok(group)
}

/// The same permutation on no more points than it needs.
fn trimmed(long: &Perm) -> Perm {
    perm((0..long.cycles().flatten().max().map_or(0, |last| last + 1)).map(|point| long.image(point)))
}

impl Scene {
    pub fn new(sample: Sample) -> Outcome<Self> {
        let model = Model::new(sample.degree, &sample.generators);
        let set = model.whole();
        let root = Known { group: group_of(&sample, || Ok(set.order().into()))?, set };
        Ok(Self { model, sample, root })
    }

    /// The scene of a computed group whose elements lie outside this model. Its root is that very group.
    pub fn around(&self, group: &Group) -> Outcome<Self> {
        let sample = Sample { degree: group.degree(), generators: group.generators()?.to_vec(), ..self.sample.clone() };
        let model = Model::new(sample.degree, &sample.generators);
        Ok(Self { root: Known { group: group.clone(), set: model.whole() }, model, sample })
    }

    /// A random subgroup, which is often normal or subnormal.
    pub fn subgroup(&self, g: &Set, rng: &mut Random) -> Set {
        let m = &self.model;
        let some = |g: &Set, rng: &mut Random| {
            m.generated((0..rng.random_range(1..3)).map(|_| m.power(g.pick(rng), rng.random_range(1..5))))
        };
        match rng.random_range(0..8) {
            0 | 1 => some(g, rng),
            2 | 3 => m.closure(g, some(g, rng)),
            4 => {
                let normal = m.closure(g, some(g, rng));
                m.closure(&normal, some(&normal, rng))
            }
            5 => m.stabilizer(g, &self.points(m.degree, 1, rng)),
            6 => m.derived_series(g).choose(rng).unwrap().clone(),
            _ => m.centralizer(g, &some(g, rng)),
        }
    }

    /// Up to `count` distinct points below `degree`.
    pub fn points(&self, degree: usize, count: usize, rng: &mut Random) -> Vec<u32> {
        rand::seq::index::sample(rng, degree, count.min(degree)).iter().map(|point| point as u32).collect()
    }

    /// A subgroup by random generators of various lengths, among them repeats and the identity.
    pub fn given(&self, set: &Set, degree: Option<usize>, rng: &mut Random) -> Outcome<Group> {
        let (mut elements, mut span) = (Vec::new(), self.model.trivial());
        while span != *set {
            elements.push(set.pick(rng));
            span = self.model.extended(span, elements.last().copied());
        }
        if rng.random_bool(0.3) {
            elements.extend([0, elements.first().copied().unwrap_or(0)]);
            elements.shuffle(rng);
        }
        let generators: Vec<Perm> = self.model.perms(&elements).iter().map(trimmed).collect();
        let degree = degree.unwrap_or_else(|| generators.iter().map(Perm::degree).max().unwrap_or(0));
        let sample = Sample { degree, generators, seed: rng.random(), ..self.sample.clone() };
        group_of(&sample, || Ok(set.order().into()))
    }

    /// A subgroup in one of the ways that a user comes by it, on the points of the model or on others.
    pub fn realize(&self, set: Set, rng: &mut Random) -> Outcome<Known> {
        let (m, root) = (&self.model, &self.root.group);
        let degree = *[None, Some(m.degree), Some(m.degree), Some(m.degree + 3)].choose(rng).unwrap();
        let given = self.given(&set, degree, rng)?;
        let index = self.root.set.order() / set.order();
        let group = match rng.random_range(0..8) {
            0 | 1 => root.intersection(&given)?,
            2 => {
                let parent = m.extended(set.clone(), [self.root.set.pick(rng)]);
                self.given(&parent, Some(m.degree + rng.random_range(0..2)), rng)?.intersection(&given)?
            }
            3 => given.action_on_points(&Vec::from_iter(0..given.degree() as u32))?.image(),
            4 if index <= 12 => root.subgroup_by_predicate(index, |x| m.find(x).is_some_and(|x| set.has(x)))?,
            5 => given.with_few_generators()?,
            _ => given,
        };
        Ok(Known { group, set })
    }

    /// The number of a permutation that must lie in a subgroup.
    #[track_caller]
    pub fn member(&self, set: &Set, perm: &Perm) -> usize {
        let element = self.model.find(perm).filter(|&element| set.has(element));
        element.unwrap_or_else(|| panic!("{perm} is not among {set:?}"))
    }

    pub fn lacks(&self, set: &Set, perm: &Perm) -> bool {
        self.model.find(perm).is_none_or(|element| !set.has(element))
    }

    /// Permutations near a subgroup: elements of the model, and members spoiled on two points.
    pub fn candidates(&self, set: &Set, count: usize, rng: &mut Random) -> Vec<Perm> {
        let triple = |_| {
            let (member, swap) = (self.model.perm(set.pick(rng)), self.points(self.model.degree + 2, 2, rng));
            [&member * &cycle(&swap), trimmed(&member), self.model.perm(self.root.set.pick(rng))]
        };
        (0..count).flat_map(triple).collect()
    }

    /// The elements that a group's generators generate. Its order, members and certainty must agree with them.
    pub fn set_of(&self, call: &str, group: &Group) -> Outcome<Set> {
        let generators = during(call, group.generators())?;
        let find = |x| self.model.find(x).unwrap_or_else(|| panic!("{call} gives the foreign generator {x}"));
        let set = self.model.generated(generators.iter().map(find));
        assert_eq!(during(call, group.order())?, set.order().into(), "{call}: the order of {generators:?}");
        assert!(generators.iter().all(|x| trimmed(x).degree() <= group.degree()), "{call}: the degree");
        for x in self.candidates(&set, 1, &mut random(self.sample.seed ^ set.order() as u64)) {
            assert_eq!(during(call, group.contains(&x))?, !self.lacks(&set, &x), "{call}: whether it holds {x}");
        }
        let allowed = if self.sample.proof == Proof::MonteCarlo { super::samples::LOOSER_BOUND } else { 0.0 };
        let certainty = during(call, group.certainty())?;
        assert!(certainty.error_bound() <= allowed, "{call} is {certainty}");
        Ok(set)
    }

    pub fn same(&self, call: &str, group: &Group, expected: &Set) -> Outcome {
        assert_eq!(&self.set_of(call, group)?, expected, "{call}");
        Ok(())
    }

    /// Compares a call on one group with the model, and returns the results.
    pub fn unary(&self, (name, call, answer): &Unary, g: &Known) -> Outcome<Vec<Known>> {
        let (groups, sets) = (during(name, call(&g.group))?, answer(&self.model, &g.set));
        let found = groups.iter().map(|group| self.set_of(name, group)).collect::<Outcome<Vec<_>>>()?;
        assert_eq!(found, sets, "{name} of {:?}", g.set);
        assert!(groups.iter().all(|group| group.degree() == g.group.degree()), "{name} keeps the degree");
        Ok(groups.into_iter().zip(sets).map(|(group, set)| Known { group, set }).collect())
    }

    /// Compares a call on two groups with the model, and returns the result where there is one.
    pub fn binary(&self, (name, call, answer): &Binary, g: &Known, h: &Known) -> Outcome<Option<Known>> {
        let label = format!("{name} of {:?} and {:?}", g.set, h.set);
        match (call(&g.group, &h.group), answer(&self.model, &g.set, &h.set)) {
            (result, Some(set)) => {
                let group = during(&label, result)?;
                self.same(&label, &group, &set)?;
                return Ok(Some(Known { group, set }));
            }
            (Err(error), None) if *name == "centralizer" => self.shows_not_normal(&error, &g.set, &h.set),
            (Err(Error::InvalidArgument(_)), None) => {}
            (Ok(meet), None) if *name == "intersection" && (g.set.holds(&h.set) || h.set.holds(&g.set)) => {
                self.same(&label, &meet, &self.model.meet(&g.set, &h.set))?;
            }
            (result, None) => panic!("{label} must refuse, but gives {result:?}"),
        }
        Ok(None)
    }

    /// Asserts that an error proves that `g` does not normalize `h`.
    pub fn shows_not_normal(&self, error: &Error, g: &Set, h: &Set) {
        let Error::NotNormal { element, conjugator, .. } = error else { panic!("expected NotNormal, got {error:?}") };
        assert!(!h.has(self.model.conjugate(self.member(h, element), self.member(g, conjugator))), "{error}");
    }

    /// Asserts that an error proves that `g` does not hold `h`.
    pub fn shows_not_member(&self, error: &Error, g: &Set, h: &Set) {
        let Error::NotMember { element, .. } = error else { panic!("expected NotMember, got {error:?}") };
        assert!(!g.has(self.member(h, element)), "{error}");
    }
}
