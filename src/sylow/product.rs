//! The way to a Sylow subgroup of a direct product of groups on disjoint sets of points.

use super::Way;
use crate::chain::broken;
use crate::context::Context;
use crate::perm::Element;
use crate::{Factored, Perm, Result};

pub(crate) struct SideBySide {
    degree: usize,
    /// The points of each factor, and a way in the factor on those points numbered from 0.
    parts: Vec<(Vec<u32>, Box<dyn Way>)>,
}

impl SideBySide {
    pub fn new(degree: usize, parts: Vec<(Vec<u32>, Box<dyn Way>)>) -> Self {
        Self { degree, parts }
    }
}

impl Way for SideBySide {
    fn conjugator(&self, generators: &[Perm], cx: &mut Context) -> Result<Perm> {
        let (mut places, mut locals) = (vec![None; self.degree], vec![Vec::new(); self.parts.len()]);
        for (part, (points, _)) in self.parts.iter().enumerate() {
            points.iter().zip(0..).for_each(|(&point, place)| places[point as usize] = Some((part, place)));
        }
        for generator in generators {
            cx.poll()?;
            let local = |(from, to): (u32, u32)| Some((places[from as usize]?, places[to as usize]?.1));
            let mut moves = Element::of(generator).moves().map(local).collect::<Option<Vec<_>>>().ok_or_else(broken)?;
            moves.sort_unstable();
            for run in moves.chunk_by(|a, b| a.0.0 == b.0.0) {
                let (part, own) = (run[0].0.0, Element::from_moves(run.iter().map(|own| (own.0.1, own.1)).collect()));
                locals[part].push(own.perm(self.parts[part].0.len()));
            }
        }
        let mut moves = Vec::new();
        for ((points, way), local) in self.parts.iter().zip(locals).filter(|pair| !pair.1.is_empty()) {
            let found = Element::of(&way.conjugator(&local, cx)?);
            moves.extend(found.moves().map(|(from, to)| (points[from as usize], points[to as usize])));
        }
        Ok(Element::from_moves(moves).perm(self.degree))
    }

    fn normalizer_index(&self, cx: &mut Context) -> Result<Factored> {
        self.parts.iter().try_fold(Factored::of(1), |index, part| Ok(&index * &part.1.normalizer_index(cx)?))
    }
}
