//! Generators for groups given by name, such as `PSL(2,101)` or `Wreath(M11,S3)`.
//!
//! `docs/named-groups.md` lists the names and how each numbers its points.

mod action;
mod classical;
mod diagonal;
mod elementary;
mod forms;
mod group;
mod induced;
mod leech;
mod parse;
mod products;
mod suzuki;
#[cfg(test)]
mod tests;

use crate::context::Context;
use crate::{Perm, Result};
use action::{Action, Budget};
use parse::Expression;

/// From generators of G and of H, the images of those of G on the cosets of H. The degrees of G and H may differ.
type OnCosets<'a> = &'a dyn Fn(&[Perm], &[Perm]) -> Result<Vec<Perm>>;

/// At least one generator of the named group, each stored on the full degree.
///
/// # Errors
/// `Parse` for bad syntax or an unknown name, `InvalidArgument` for parameters that give no group, `TooLarge`
/// and `MemoryLimit` ahead of the allocation that would pass a limit, and the errors of `cosets`.
fn build(name: &str, cosets: OnCosets, cx: &Context) -> Result<Vec<Perm>> {
    Ok(evaluate(&parse::parse(name)?, Budget::new(cx), cosets)?.into_generators())
}

fn evaluate(expression: &Expression, mut budget: Budget, cosets: OnCosets) -> Result<Action> {
    let mut operand = |expression: &Expression| {
        let action = evaluate(expression, budget, cosets)?;
        budget = budget.holding(&action)?;
        Ok(action)
    };
    let on_cosets = |group: Action, subgroup: Action| {
        let images = cosets(&group.into_generators(), &subgroup.into_generators())?;
        let degree = images.iter().map(Perm::degree).fold(1, usize::max);
        Ok(Action::new(degree, images.iter().map(|image| image.with_degree(degree))))
    };
    match expression {
        Expression::Elementary(construct, n) => construct(*n, budget),
        &Expression::Classical(family, semilinear, space, d, q) => {
            classical::group(family, semilinear, space, d, q, budget)
        }
        &Expression::Isometries(form, part, space, d, q) => forms::group(form, part, space, d, q, budget),
        Expression::Product(construct, factors) => {
            construct(&factors.iter().map(operand).collect::<Result<Vec<_>>>()?, budget)
        }
        Expression::Wreath(construct, base, top) => construct(&operand(base)?, &operand(top)?, budget),
        Expression::Induced(construct, group, k) => construct(&operand(group)?, *k, budget),
        Expression::Cosets(group, subgroup) => on_cosets(operand(group)?, operand(subgroup)?),
        Expression::Regular(group) => on_cosets(operand(group)?, Action::new(1, [])),
        Expression::Diagonal(base, top) => {
            let (regular, top) = (on_cosets(operand(base)?, Action::new(1, []))?, operand(top)?);
            diagonal::diagonal(&regular, &top, budget.holding(&regular)?)
        }
    }
}
