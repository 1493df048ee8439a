//! Orbits, blocks and what they say about the action.

use super::{Group, Site};
use crate::action::{Blocks, Hom, block_tower, find_blocks};
use crate::chain::{Chain, Partition};
use crate::context::Context;
use crate::subgroup::Points;
use crate::{PrimitiveType, Result, structure};

/// A partition of one orbit into sets of equal size that the group permutes. Its accessors are O(1).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BlockSystem {
    size: usize,
    points: Vec<u32>,
}

impl BlockSystem {
    fn new(blocks: &Blocks, name: impl Fn(u32) -> u32) -> Self {
        let mut points: Vec<u32> = blocks.blocks().flatten().map(|&point| name(point)).collect();
        points.chunks_exact_mut(blocks.size()).for_each(<[u32]>::sort_unstable);
        let mut sorted: Vec<&[u32]> = points.chunks_exact(blocks.size()).collect();
        sorted.sort_unstable_by_key(|block| block[0]);
        Self { size: blocks.size(), points: sorted.concat() }
    }

    /// The number of points in each block.
    pub fn block_size(&self) -> usize {
        self.size
    }

    /// The blocks, each in ascending order, in the order of their least points.
    pub fn blocks(&self) -> impl ExactSizeIterator<Item = &[u32]> {
        self.points.chunks_exact(self.size)
    }
}

/// One orbit, with a series of block systems that cannot be refined.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StructureTree {
    /// The points in ascending order.
    pub orbit: Vec<u32>,
    /// The nontrivial systems, from one with minimal blocks up; none where the group acts primitively.
    pub systems: Vec<BlockSystem>,
}

/// Whether the group of the chain is transitive on all its points, of which there is at least one.
fn is_transitive(chain: &Chain) -> bool {
    chain.trees().next().map_or(1, |tree| tree.orbit().len()) == chain.degree()
}

impl Group {
    /// The orbits, fixed points included, each in ascending order, in the order of their least points. O(n·|S|);
    /// it needs no chain.
    ///
    /// ```
    /// let group = smallbase::Group::parse("(1,3), (3,4)")?;
    /// assert_eq!(group.orbits()?, [vec![0, 2, 3], vec![1]]);
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn orbits(&self) -> Result<Vec<Vec<u32>>> {
        let mut cx = self.context("finding orbits");
        let _lease = cx.reserve(16 * self.degree())?;
        let generators: Vec<_> = self.generators()?.iter().map(|perm| perm.with_degree(self.degree())).collect();
        let tables: Vec<_> = generators.iter().map(|perm| perm.images()).collect();
        Ok(Partition::all_orbits(self.degree(), &tables, None, &mut cx).classes().map(<[u32]>::to_vec).collect())
    }

    /// The orbits of the stabilizer of a point on that point's orbit, ordered as by [`orbits`](Self::orbits).
    /// Nearly linear.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`](crate::Error::InvalidArgument) for a point beyond the degree.
    pub fn suborbits(&self, point: u32) -> Result<Vec<Vec<u32>>> {
        let mut suborbits = self.pointwise_stabilizer(&[point])?.orbits()?;
        let own = self.orbits()?.into_iter().find(|orbit| orbit.binary_search(&point).is_ok()).unwrap_or_default();
        suborbits.retain(|suborbit| own.binary_search(&suborbit[0]).is_ok());
        Ok(suborbits)
    }

    /// Whether there is exactly one orbit on the points `0..degree`. O(n·|S|); it needs no chain.
    pub fn is_transitive(&self) -> Result<bool> {
        Ok(self.orbits()?.len() == 1)
    }

    /// The largest k for which the group is transitive on the k-tuples of distinct points; 0 where it is not
    /// transitive. Nearly linear.
    pub fn transitivity(&self) -> Result<usize> {
        let (site, mut cx) = self.start("finding the transitivity")?;
        if let Some(giant) = site.as_natural_giant() {
            let whole = giant.support().len() == self.degree();
            return Ok(if whole { self.degree() - 2 * usize::from(giant.is_alternating()) } else { 0 });
        }
        if site.acts_on_sets() {
            // A smaller family of sets tells pairs of points apart by the number of sets that they share.
            return Ok(self.is_transitive()?.into());
        }
        let view = site.points_view(self, &mut cx)?;
        let lengths = view.chain().trees().map(|tree| tree.orbit().len()).chain([1]);
        Ok(lengths.zip(0..).take_while(|(length, fixed)| length + fixed == self.degree()).count())
    }

    /// Whether no element but the identity fixes a point. O(n·|S|).
    pub fn is_semiregular(&self) -> Result<bool> {
        let order = self.order()?;
        Ok(self.orbits()?.iter().all(|orbit| order == orbit.len().into()))
    }

    /// Whether the group is transitive and semiregular. O(n·|S|).
    pub fn is_regular(&self) -> Result<bool> {
        Ok(self.order()? == self.degree().into() && self.is_transitive()?)
    }

    /// Whether the group is transitive on at least two points and has no nontrivial blocks. Nearly linear.
    pub fn is_primitive(&self) -> Result<bool> {
        let (site, mut cx) = self.start("finding blocks")?;
        self.is_primitive_at(&site, &mut cx)
    }

    fn is_primitive_at(&self, site: &Site, cx: &mut Context) -> Result<bool> {
        if let Some(giant) = site.as_natural_giant() {
            return Ok(giant.support().len() == self.degree());
        }
        if site.is_giant_on_subsets() {
            return self.is_transitive();
        }
        let view = site.points_view(self, cx)?;
        Ok(self.degree() > 1 && is_transitive(view.chain()) && find_blocks(view.chain(), 0, cx)?.is_none())
    }

    /// The O'Nan–Scott type; `None` where the group is not primitive. Nearly linear.
    ///
    /// ```
    /// use smallbase::{Group, PrimitiveType};
    ///
    /// assert_eq!(Group::named("ProductWreath(A5,S2)")?.primitive_type()?, Some(PrimitiveType::Product));
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn primitive_type(&self) -> Result<Option<PrimitiveType>> {
        let (site, mut cx) = self.start("finding the O'Nan-Scott type")?;
        if !self.is_primitive_at(&site, &mut cx)? {
            return Ok(None);
        }
        if site.as_giant().is_some() {
            return Ok(Some(PrimitiveType::AlmostSimple));
        }
        structure::primitive_type(site.points_view(self, &mut cx)?.chain(), &mut cx).map(Some)
    }

    /// A tree for each orbit, in the order of [`orbits`](Self::orbits). Nearly linear.
    ///
    /// ```
    /// let forest = smallbase::Group::named("C8")?.structure_forest()?;
    /// assert_eq!(forest[0].systems.iter().map(|system| system.block_size()).collect::<Vec<_>>(), [2, 4]);
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn structure_forest(&self) -> Result<Vec<StructureTree>> {
        let (site, mut cx) = self.start("finding blocks")?;
        let primitive = site.as_natural_giant().is_some() || site.is_giant_on_subsets();
        let mut forest = Vec::new();
        for orbit in self.orbits()? {
            let mut systems = Vec::new();
            if !primitive && orbit.len() > 1 && !crate::arith::is_prime(orbit.len() as u64) {
                let view = site.points_view(self, &mut cx)?;
                let chain = view.chain();
                systems = if chain.tree(0).contains(orbit[0]) {
                    block_tower(chain, &mut cx)?.iter().map(|blocks| BlockSystem::new(blocks, |point| point)).collect()
                } else {
                    let hom = Hom::of(chain, Points::new(chain.degree(), &orbit), &mut cx)?;
                    let name = |point: u32| orbit[point as usize];
                    block_tower(hom.image(), &mut cx)?.iter().map(|blocks| BlockSystem::new(blocks, name)).collect()
                };
            }
            forest.push(StructureTree { orbit, systems });
        }
        Ok(forest)
    }
}
