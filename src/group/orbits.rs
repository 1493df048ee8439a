//! Orbits, blocks and what they say about the action.

use super::Group;
use crate::chain::{Partition, broken};
use crate::perm::Element;
use crate::{Error, Factored, Perm, PrimitiveType, Result, forest, structure};

/// A partition of one orbit into sets of equal size that the group permutes. Its accessors are O(1).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BlockSystem {
    size: usize,
    points: Vec<u32>,
}

impl BlockSystem {
    /// The runs of `size` points.
    fn new(points: &[u32], size: usize) -> Self {
        let mut points = points.to_vec();
        points.chunks_exact_mut(size).for_each(<[u32]>::sort_unstable);
        let mut sorted: Vec<&[u32]> = points.chunks_exact(size).collect();
        sorted.sort_unstable_by_key(|block| block[0]);
        Self { size, points: sorted.concat() }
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
        let (generators, mut cx) = (self.generators()?, self.context("finding orbits"));
        let _lease = cx.reserve(64 * self.degree())?;
        let (sparse, dense): (Vec<&Perm>, Vec<&Perm>) = generators.iter().partition(|perm| perm.sparse().is_some());
        cx.check_room(dense.iter().filter(|perm| perm.degree() != self.degree()).count() * 4 * self.degree())?;
        let dense = cx.each(dense, |perm| Ok(perm.tabulated(self.degree())))?;
        let tables: Vec<_> = dense.iter().map(Perm::images).collect();
        let mut orbits = Partition::all_orbits(self.degree(), &tables, None, &mut cx)?;
        if !sparse.is_empty() {
            let (points, images): (Vec<u32>, Vec<u32>) =
                sparse.iter().filter_map(|perm| perm.sparse()).flat_map(Element::moves).unzip();
            orbits = orbits.merged(&points, &images);
        }
        Ok(orbits.classes().map(<[u32]>::to_vec).collect())
    }

    /// The orbits of the stabilizer of a point on that point's orbit, ordered as by [`orbits`](Self::orbits).
    /// Nearly linear.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for a point beyond the degree.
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
        if !self.is_transitive()? {
            return Ok(0);
        }
        let (degree, order) = (self.degree(), site.body.order());
        let index =
            (order.log2() + 2.0 >= degree as f64).then(|| Factored::factorial(degree as u64).checked_div(order));
        match index.flatten().as_ref().map(Factored::factors) {
            Some([]) => Ok(degree),
            Some([(2, 1)]) => Ok(degree - 2),
            _ => site.body.kind(&mut cx)?.transitivity(&mut cx),
        }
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

    /// Whether the group is transitive on at least two points and has no nontrivial blocks. Nearly linear;
    /// it needs no chain.
    pub fn is_primitive(&self) -> Result<bool> {
        let generators = self.generators()?;
        if let Some(&known) = self.shared.primitive.get() {
            return Ok(known);
        }
        let mut cx = self.context("finding blocks");
        let primitive = self.degree() > 1
            && self.is_transitive()?
            && forest::is_primitive(self.degree(), Element::all_of(generators), &mut cx)?;
        Ok(*self.shared.primitive.get_or_init(|| primitive))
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
        if !self.is_primitive()? {
            return Ok(None);
        }
        let minimal = self.nonabelian_socle_factors()?;
        let Some(first) = minimal.iter().flatten().next() else { return Ok(Some(PrimitiveType::Affine)) };
        let factors = minimal.iter().map(Vec::len).sum::<usize>() as u32;
        let orbit = if factors == 1 { self.degree() } else { first.orbits()?.first().ok_or_else(broken)?.len() };
        let [degree, orbit] = [self.degree(), orbit].map(|length| Factored::of(length as u64));
        Ok(Some(structure::nonabelian_type(&degree, minimal.len(), factors, &first.factored_order()?, &orbit)))
    }

    /// The finest system of blocks on one orbit in which the given points share a block. For one point, the blocks are
    /// the single points of its orbit. O(n·|S|·log n); it needs no chain.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless there is a point and all lie in one orbit.
    ///
    /// ```
    /// let system = smallbase::Group::named("C6")?.block_system(&[0, 4])?;
    /// assert_eq!(system.blocks().collect::<Vec<_>>(), [[0, 2, 4], [1, 3, 5]]);
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn block_system(&self, points: &[u32]) -> Result<BlockSystem> {
        self.check_points(points.iter().copied())?;
        let holds = |orbit: &[u32], point: &u32| orbit.binary_search(point).is_ok();
        let orbit = self.orbits()?.into_iter().find(|orbit| points.first().is_some_and(|first| holds(orbit, first)));
        let Some(mut orbit) = orbit.filter(|orbit| points.iter().all(|point| holds(orbit, point))) else {
            return Err(Error::InvalidArgument("expected one or more points of one orbit for a block".into()));
        };
        let (generators, cx) = (self.generators()?, self.context("finding blocks"));
        let _lease = cx.reserve(24 * self.degree())?;
        let mut blocks = forest::UnionFind::new(self.degree());
        // Pairs that were put in one block, and whose images are not yet.
        let mut open: Vec<_> = points.iter().filter_map(|&point| blocks.unite(points[0], point)).collect();
        while let Some((a, b)) = open.pop() {
            cx.poll()?;
            open.extend(generators.iter().filter_map(|perm| blocks.unite(perm.image(a), perm.image(b))));
        }
        let (block_of, _) = blocks.numbered();
        orbit.sort_by_key(|&point| block_of[point as usize]);
        let size = orbit.partition_point(|&point| block_of[point as usize] == block_of[orbit[0] as usize]);
        Ok(BlockSystem { size, points: orbit })
    }

    /// A tree for each orbit, in the order of [`orbits`](Self::orbits). Nearly linear; it needs no chain.
    ///
    /// ```
    /// let forest = smallbase::Group::named("C8")?.structure_forest()?;
    /// assert_eq!(forest[0].systems.iter().map(|system| system.block_size()).collect::<Vec<_>>(), [2, 4]);
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn structure_forest(&self) -> Result<Vec<StructureTree>> {
        let (orbits, mut cx) = (self.orbits()?, self.context("finding blocks"));
        let mut trees = forest::forest(&Element::all_of(self.generators()?), &mut cx)?.into_iter();
        let mut forest = Vec::new();
        for orbit in orbits {
            let mut systems: Vec<BlockSystem> = Vec::new();
            if orbit.len() > 1 {
                let tree = trees.next().ok_or_else(broken)?;
                for level in tree.levels[1..].iter().rev() {
                    cx.poll()?;
                    systems.push(BlockSystem::new(
                        &tree.points,
                        level.degree * systems.last().map_or(1, BlockSystem::block_size),
                    ));
                }
            }
            forest.push(StructureTree { orbit, systems });
        }
        self.shared.primitive.get_or_init(|| self.degree() > 1 && forest.len() == 1 && forest[0].systems.is_empty());
        Ok(forest)
    }
}
