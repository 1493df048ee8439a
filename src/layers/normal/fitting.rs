//! The Fitting series, from quotients of the radical that all have the degree of the group.
//!
//! The Fitting subgroup of a solvable group is the intersection of the subgroups `O_{p',p}` for its primes p, and that
//! of a subdirect product consists of the elements whose entries lie in those of the factors. So from quotients whose
//! kernels meet in one term, their quotients by each `O_{p',p}` give the next.

use std::sync::Arc;

use super::Quotient;
use crate::Result;
use crate::chain::broken;
use crate::context::Context;
use crate::layers::Layers;
use crate::perm::Element;
use crate::structure::Class;

/// A quotient of the radical, and the maps that lead to it.
#[derive(Clone)]
struct Stage {
    maps: Vec<Arc<Quotient>>,
    top: Layers,
}

impl Stage {
    fn image(&self, element: &Element) -> Vec<u32> {
        self.maps.iter().fold(element.clone(), |element, map| map.apply(&element)).table(self.top.degree())
    }

    /// The quotient by a p-core.
    fn over(mut self, core: &Layers, cx: &mut Context) -> Result<Self> {
        let (map, order) = (Quotient::new(&self.top, core, cx)?, self.top.order().checked_div(&core.order()));
        let draw = |cx: &mut Context| Ok(Some(map.apply(&self.top.random(cx)?)));
        self.top = Layers::drawn(self.top.degree(), &order.ok_or_else(broken)?, draw, cx)?.ok_or_else(broken)?;
        self.maps.push(Arc::new(map));
        Ok(self)
    }

    /// The quotient by `O_{p',p}`, given the nontrivial cores of this one.
    fn reduced(&self, prime: u64, cores: &[(u64, Layers)], cx: &mut Context) -> Result<Self> {
        let (mut stage, mut cores) = (self.clone(), cores.to_vec());
        while let Some((_, core)) = cores.iter().find(|core| core.0 != prime) {
            stage = stage.over(core, cx)?;
            cores = stage.cores(cx)?;
        }
        cores.first().map_or(Ok(stage.clone()), |core| stage.over(&core.1, cx))
    }

    fn cores(&self, cx: &mut Context) -> Result<Vec<(u64, Layers)>> {
        Ok(self.top.p_cores(cx)?.into_iter().filter(|core| !core.1.is_trivial()).collect())
    }
}

impl Layers {
    /// `1 = F_0 < F_1 < …` up to the radical, where `F_(i+1)/F_i` is the Fitting subgroup of `G/F_i`.
    pub fn fitting_series(&self, cx: &mut Context) -> Result<Vec<Self>> {
        let radical = self.core(Class::Solvable, cx)?;
        let (mut series, mut stages) = (vec![self.trivial()], vec![Stage { maps: Vec::new(), top: radical.clone() }]);
        while series.last().is_some_and(|last| last.lengths() != radical.lengths()) {
            let (mut term, mut kept) = (radical.clone(), Vec::new());
            for stage in &stages {
                let cores = stage.cores(cx)?;
                if stage.top.product_of(cores.iter().map(|core| &core.1)).lengths() == stage.top.lengths() {
                    continue;
                }
                for &(prime, _) in &cores {
                    let next = stage.reduced(prime, &cores, cx)?;
                    let kernel = term.along(self.degree(), &|element, _| Ok(next.image(element)), cx)?.kernel();
                    // Only a quotient that tells more elements apart is kept, so there are at most log₂|G|.
                    if kernel.lengths() != term.lengths() {
                        term = kernel;
                        kept.push(next);
                    }
                }
            }
            series.push(term);
            stages = kept;
        }
        Ok(series)
    }
}
