//! The report on the minimal normal subgroups.

use serde::Serialize;
use smallbase::Group;

use super::failure::Outcome;
use super::job::Job;

#[derive(Serialize)]
struct Family {
    name: String,
    order: String,
    abelian: bool,
    count: String,
    multiplicity: usize,
    product_order: String,
    /// The generators of each member that is listed.
    #[serde(skip_serializing_if = "Option::is_none")]
    members: Option<Vec<Vec<String>>>,
}

/// With `list`, also so many members of each family.
pub fn minimal_normal(job: &mut Job, list: Option<usize>) -> Outcome {
    job.put_order("group_order", "group order", &job.group())?;
    let (mut families, mut total) = (Vec::new(), smallbase::BigUint::ZERO);
    for family in job.group().minimal_normal_subgroups()? {
        let cycles = |member: smallbase::Result<Group>| -> Outcome<Vec<String>> {
            Ok(job.timed(&member?).generators()?.iter().map(ToString::to_string).collect())
        };
        let members = list.map(|most| family.members().take(most).map(cycles).collect()).transpose()?;
        let count = family.count();
        families.push(Family {
            name: family.name().into(),
            order: job.number(family.order())?,
            abelian: family.is_abelian(),
            count: count.to_string(),
            multiplicity: family.multiplicity(),
            product_order: job.order_of(family.product())?,
            members,
        });
        total += count;
    }
    job.report.put("count", "minimal normal", total.to_string());
    for Family { name, count, multiplicity, product_order, members, .. } in &families {
        match multiplicity {
            1 => job.report.row("family", name),
            _ => job.report.row("family", format_args!("{count} times {name}, in a product of order {product_order}")),
        }
        members.iter().for_each(|members| job.report.rows("  members", members.iter().map(|own| own.join(", "))));
    }
    job.report.field("families", families);
    Ok(())
}
