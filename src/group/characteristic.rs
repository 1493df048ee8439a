//! π-cores, p-residuals, the layer and the generalized Fitting subgroup.

use super::{Group, check_prime};
use crate::context::Context;
use crate::kind::Body;
use crate::{Result, characteristic};

impl Group {
    fn characteristic(&self, phase: &'static str, find: impl Fn(&Body, &mut Context) -> Result<Body>) -> Result<Self> {
        let (site, mut cx) = self.start(phase)?;
        Ok(self.derive(find(&site.body, &mut cx)?, &site.claims))
    }

    /// O_π(G), the largest normal subgroup whose order has no primes but the given ones. Nearly linear.
    ///
    /// # Errors
    /// [`Error::NotPrime`](crate::Error::NotPrime).
    ///
    /// ```
    /// assert_eq!(smallbase::Group::named("AGL(1,31)")?.pi_core(&[3, 31])?.order()?, 93u32.into());
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn pi_core(&self, primes: &[u64]) -> Result<Self> {
        primes.iter().try_for_each(|&prime| check_prime(prime))?;
        let mut primes = primes.to_vec();
        primes.sort_unstable();
        self.characteristic("finding the π-core", |body, cx| characteristic::pi_core(body, &primes, cx))
    }

    /// O^p(G), the least normal subgroup whose index is a power of `prime`. Nearly linear.
    ///
    /// # Errors
    /// [`Error::NotPrime`](crate::Error::NotPrime).
    ///
    /// ```
    /// assert_eq!(smallbase::Group::named("AGL(1,17)")?.p_residual(2)?.order()?, 17u32.into());
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn p_residual(&self, prime: u64) -> Result<Self> {
        check_prime(prime)?;
        self.characteristic("finding a residual", |body, cx| characteristic::residual(body, &|own| own == prime, cx))
    }

    /// E(G), the product of the components: the subnormal subgroups that are perfect and simple modulo their centres.
    /// Nearly linear.
    ///
    /// ```
    /// assert_eq!(smallbase::Group::named("GL(2,5)")?.layer()?.order()?, 120u32.into());
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn layer(&self) -> Result<Self> {
        self.characteristic("finding the layer", characteristic::layer)
    }

    /// F*(G), the product of the Fitting subgroup and the [layer](Self::layer). Nearly linear.
    ///
    /// ```
    /// assert_eq!(smallbase::Group::named("GL(2,5)")?.generalized_fitting_subgroup()?.order()?, 240u32.into());
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn generalized_fitting_subgroup(&self) -> Result<Self> {
        self.characteristic("finding the generalized Fitting subgroup", characteristic::generalized_fitting)
    }
}
