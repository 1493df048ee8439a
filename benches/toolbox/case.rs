//! The groups of the bench, and the further arguments that the operations take.

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use smallbase::io::Reader;
use smallbase::{Group, Options, Perm};

pub const TIME_LIMIT: Duration = Duration::from_secs(60);

/// Where a group comes from.
pub enum Source {
    Named(String),
    File(PathBuf),
}

impl Source {
    pub fn built_in() -> Vec<Self> {
        crate::dataset::tier("m").into_iter().map(|member| Self::Named(member.1)).collect()
    }

    /// The files `NAME.g` of a folder, by name.
    pub fn in_folder(folder: &Path) -> Result<Vec<Self>, String> {
        let listing = fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut paths: Vec<PathBuf> = listing.map_err(|error| format!("{}: {error}", folder.display()))?;
        paths.retain(|path| {
            path.to_str().is_some_and(|path| {
                path.ends_with(".g") && ![".normal.g", ".subgroup.g"].iter().any(|ending| path.ends_with(ending))
            })
        });
        if paths.is_empty() {
            return Err(format!("{} has no file NAME.g", folder.display()));
        }
        paths.sort();
        Ok(paths.into_iter().map(Self::File).collect())
    }

    pub fn name(&self) -> String {
        match self {
            Self::Named(name) => name.clone(),
            Self::File(path) => path.file_stem().unwrap_or_default().to_string_lossy().into(),
        }
    }

    pub fn load(&self) -> Result<Case, Box<dyn Error>> {
        let (group, normal) = match self {
            Self::Named(name) => (Group::named_with(name, options(0))?, None),
            Self::File(path) => {
                let normal = path.with_extension("normal.g");
                (read(path)?, normal.exists().then(|| read(&normal)).transpose()?)
            }
        };
        Ok(Case::new(&group, normal)?)
    }
}

fn options(seed: u64) -> Options {
    Options::new().seed(seed).time_limit(TIME_LIMIT)
}

fn read(path: &Path) -> Result<Group, Box<dyn Error>> {
    let record = Reader::open(path)?.next().ok_or("the file holds no group")??;
    Ok(Group::with_degree(record.degree, record.generators)?.with_options(options(0)))
}

/// A group G and some of its subgroups, as generators or as groups.
pub struct Groups<T = Group> {
    pub whole: T,
    /// N, a normal subgroup.
    pub normal: T,
    /// S, the normal closure in N of a random element of N.
    pub subnormal: T,
    /// C, which one random element generates.
    pub cyclic: T,
    /// H, which two more generate. It is often all of G.
    pub random: T,
}

/// All arguments as plain data, so that no call profits from an earlier one.
pub struct Case {
    degree: usize,
    generators: Groups<Vec<Perm>>,
    /// The prime of the largest exponent in |F(G)|, or 2.
    pub core_prime: u64,
    /// The least prime of |G : G′|, or 2.
    pub top_prime: u64,
    /// An element of NC.
    pub product: Perm,
    /// An orbit of N, or a random half of the points where N is transitive.
    pub set: Vec<u32>,
}

impl Case {
    fn new(group: &Group, normal: Option<Group>) -> smallbase::Result<Self> {
        let (degree, mut rng) = (group.degree(), Xoshiro256PlusPlus::seed_from_u64(0));
        let (order, derived) = (group.factored_order()?, group.derived_subgroup()?);
        let derived_order = derived.factored_order()?;
        let normal = match normal {
            Some(normal) => normal,
            None if derived_order != order && !derived_order.is_one() => derived,
            None => match group.solvable_radical()? {
                radical if radical.factored_order()?.is_one() => derived,
                radical => radical,
            },
        };
        let (inner, outer) = (normal.random_element(&mut rng)?, group.random_element(&mut rng)?);
        let fitting = group.fitting_subgroup()?.factored_order()?;
        let top = order.factors().iter().find(|&&(prime, exponent)| derived_order.exponent(prime) < exponent);
        let orbit = normal.orbits()?.into_iter().max_by_key(Vec::len).filter(|orbit| orbit.len() < degree);
        Ok(Self {
            degree,
            core_prime: fitting.factors().iter().max_by_key(|factor| factor.1).map_or(2, |factor| factor.0),
            top_prime: top.map_or(2, |factor| factor.0),
            product: &inner * &outer,
            set: orbit.unwrap_or_else(|| (0..degree as u32).filter(|_| rng.random()).collect()),
            generators: Groups {
                whole: group.generators()?.to_vec(),
                normal: normal.generators()?.to_vec(),
                subnormal: normal.normal_closure(&Group::new([inner]))?.generators()?.to_vec(),
                cyclic: vec![outer],
                random: vec![group.random_element(&mut rng)?, group.random_element(&mut rng)?],
            },
        })
    }

    /// Groups that know nothing but their generators.
    pub fn fresh(&self, seed: u64) -> smallbase::Result<Groups> {
        let make = |generators: &[Perm]| {
            Group::with_degree(self.degree, generators.to_vec()).map(|group| group.with_options(options(seed)))
        };
        let Groups { whole, normal, subnormal, cyclic, random } = &self.generators;
        Ok(Groups {
            whole: make(whole)?,
            normal: make(normal)?,
            subnormal: make(subnormal)?,
            cyclic: make(cyclic)?,
            random: make(random)?,
        })
    }
}
