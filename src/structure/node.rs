//! A group with its reductions to smaller actions, each computed once.

use std::sync::Arc;

use crate::Result;
use crate::action::{Blocks, Classes, Hom, base_orbits, find_blocks, refine_blocks};
use crate::chain::Chain;
use crate::context::{Context, Threshold};
use crate::perm::threads;
use crate::recognize::{Structure, Translations};
use crate::subgroup::Realized;

/// From so many orbits on, a series takes half of them at a time.
const MANY_ORBITS: Threshold = Threshold { usual: 6, in_tests: 4 };

/// The chains of a kernel on blocks cost more than a new system where this many times the squared base length exceeds the
/// number of blocks.
const DEAR_KERNEL: usize = 4;

/// A group whose actions on orbits or blocks are remembered, so that several questions share them.
pub(crate) struct Node {
    pub(super) chain: Chain,
    /// Whether the first basic orbit is faithful.
    faithful: bool,
    /// The orbits that meet the base, once they are needed.
    orbits: Vec<Vec<u32>>,
    /// Blocks that are known already.
    blocks: Option<Arc<Classes>>,
    split: Option<Option<Box<Split>>>,
    halves: Option<Box<Split>>,
    /// For a primitive group, once decided: its translations where it is affine.
    pub(super) translations: Option<Option<Translations>>,
    stabilizer: Option<Box<Node>>,
    pub(super) composition: Option<Vec<super::Factor>>,
}

/// A homomorphism onto a nontrivial group on fewer points.
pub(super) struct Split {
    pub hom: Hom,
    pub image: Node,
    pub kernel: Node,
}

impl Split {
    pub fn new(hom: Hom) -> Self {
        Self { image: Node::new(hom.image()), kernel: Node::new(hom.kernel().chain()), hom }
    }
}

impl Node {
    /// The first basic orbit must not be trivial, unless the group is.
    pub fn new(chain: &Chain) -> Self {
        let faithful = chain.is_faithful_on_first_orbit();
        Self {
            chain: chain.clone(),
            faithful,
            orbits: Vec::new(),
            blocks: None,
            split: None,
            halves: None,
            translations: None,
            stabilizer: None,
            composition: None,
        }
    }

    /// The node of a group whose first basic orbit is known to have this structure.
    pub fn with(mut self, structure: Option<Structure>) -> Self {
        match structure {
            Some(Structure::Blocks(blocks)) => self.blocks = Some(blocks),
            Some(Structure::Affine(translations)) if self.faithful => self.translations = Some(Some(translations)),
            _ => {}
        }
        self
    }

    /// Whether the group acts faithfully on its first basic orbit.
    pub(super) fn is_transitive(&self) -> bool {
        self.faithful
    }

    /// The orbits that meet the base.
    pub(super) fn orbits(&mut self, cx: &Context) -> Result<&[Vec<u32>]> {
        if self.orbits.is_empty() {
            self.orbits = base_orbits(&self.chain, cx)?;
        }
        Ok(&self.orbits)
    }

    pub(super) fn degree(&self) -> usize {
        self.chain.tree(0).orbit().len()
    }

    pub(super) fn stabilizer(&mut self) -> &mut Node {
        self.stabilizer.get_or_insert_with(|| Box::new(Node::new(&self.chain.stabilizer(1))))
    }

    /// The action of a nontrivial group on its first orbit or, where that is faithful, on blocks. `None` means that
    /// the group is primitive.
    pub(super) fn split(&mut self, cx: &mut Context) -> Result<Option<&mut Split>> {
        if self.split.is_none() {
            let hom = match (!self.faithful).then(|| self.chain.tree(0).orbit()) {
                Some(orbit) => Some(Hom::on_orbit(&Realized::whole(&self.chain), orbit, cx)?),
                None => {
                    let found = match &self.blocks {
                        None => find_blocks(&self.chain, self.degree().isqrt() / 8, cx)?,
                        Some(known) => self.smaller_than(known, cx)?,
                    };
                    let blocks = found.map(|blocks| Arc::new(blocks.into_classes())).or(self.blocks.take());
                    blocks.map(|blocks| Hom::of(&self.chain, blocks, cx)).transpose()?
                }
            };
            self.split = Some(hom.map(|hom| Box::new(Split::new(hom))));
        }
        Ok(self.split.as_mut().and_then(Option::as_deref_mut))
    }

    /// Smaller blocks, where the kernel on the known ones would be dear: its chain acts on a block for each base point.
    fn smaller_than(&self, known: &Classes, cx: &mut Context) -> Result<Option<Blocks>> {
        let (degree, base) = (self.degree(), self.chain.base());
        if DEAR_KERNEL * base.len().pow(2) < known.len() {
            return Ok(None);
        }
        let home = threads::select(self.chain.tree(0).orbit(), |point| known.are_together(base[0], point));
        refine_blocks(&self.chain, &home, (degree / base.len()).isqrt() / 2, cx)
    }

    /// Like `split`, but on half of the orbits where there are many. A series goes through every kernel, and one orbit
    /// at a time would build a chain on nearly all points for each.
    pub(super) fn split_evenly(&mut self, cx: &mut Context) -> Result<Option<&mut Split>> {
        if self.faithful
            || self.chain.base().len() < MANY_ORBITS.get(cx)
            || self.orbits(cx)?.len() < MANY_ORBITS.get(cx)
        {
            return self.split(cx);
        }
        if self.halves.is_none() {
            let half = self.orbits[..self.orbits.len() / 2].concat();
            self.halves = Some(Box::new(Split::new(Hom::on_orbit(&Realized::whole(&self.chain), &half, cx)?)));
        }
        Ok(self.halves.as_deref_mut())
    }
}
