//! The actions on subsets and on tuples of distinct points, both in lexicographic order.

use super::action::{Action, Budget};
use crate::{Error, Perm, Result};

fn check_size(group: &Action, k: usize) -> Result<()> {
    if k > group.degree {
        return Err(Error::InvalidArgument(format!("expected to choose at most {} points, got {k}", group.degree)));
    }
    Ok(())
}

pub(super) fn subsets(group: &Action, k: usize, budget: Budget) -> Result<Action> {
    check_size(group, k)?;
    // Large subsets go by their complements, which come in the reverse order.
    let (n, size) = (group.degree, k.min(group.degree - k));
    let degree = (0..size as u64).try_fold(1u64, |count, i| Some(count.checked_mul(n as u64 - i)? / (i + 1)));
    let degree = budget.admit(degree, group.generators.len())?;
    budget.reserve(group.generators.len(), degree)?.reserve(size, n)?;
    // `binomials[j][x]` is x choose j + 1.
    let mut binomials: Vec<Vec<u32>> = Vec::new();
    for _ in 0..size {
        let term = |x: usize| binomials.last().map_or(1, |previous| previous[x]);
        let row = (0..n).scan(0, |sum, x| Some(std::mem::replace(sum, *sum + term(x)))).collect();
        binomials.push(row);
    }
    let induce = |generator: &Perm| {
        let (mut subset, mut image): (Vec<_>, _) = ((0..size).collect(), vec![0; size]);
        let mut images = Vec::with_capacity(degree);
        for point in 0..degree {
            budget.poll_at(point)?;
            image.iter_mut().zip(&subset).for_each(|(slot, &x)| *slot = generator.images()[x] as usize);
            image.sort_unstable();
            advance(&mut subset, n);
            let later: u32 = image.iter().rev().zip(&binomials).map(|(x, row)| row[n - 1 - x]).sum();
            images.push(if size == k { degree as u32 - 1 - later } else { later });
        }
        if size != k {
            images.reverse();
        }
        Ok(Perm::new(images))
    };
    Ok(Action::new(degree, group.generators.iter().map(induce).collect::<Result<Vec<_>>>()?))
}

/// Turns an ascending subset of `0..n` into the next one, if there is one.
fn advance(subset: &mut [usize], n: usize) {
    if let Some(i) = (0..subset.len()).rfind(|&i| subset[i] + subset.len() - i < n) {
        let start = subset[i] + 1;
        subset[i..].iter_mut().zip(start..).for_each(|(slot, x)| *slot = x);
    }
}

pub(super) fn tuples(group: &Action, k: usize, budget: Budget) -> Result<Action> {
    check_size(group, k)?;
    let degree = (0..k).try_fold(1u64, |count, i| count.checked_mul((group.degree - i) as u64));
    let degree = budget.admit(degree, group.generators.len())?;
    let induce = |generator: &Perm| {
        let mut images = Vec::with_capacity(degree);
        push_tuples(generator.images(), k, &mut Vec::new(), 0, &mut images);
        Perm::new(images)
    };
    budget.action(degree, group.generators.iter().map(induce))
}

/// Appends the images of the `k`-tuples that start with a prefix. `chosen` is the image of the prefix, and `number`
/// its number among the tuples of its length. The depth is at most 11, since the degree is at least `k!`.
fn push_tuples(generator: &[u32], k: usize, chosen: &mut Vec<u32>, number: u32, images: &mut Vec<u32>) {
    if chosen.len() == k {
        return images.push(number);
    }
    let first = number * (generator.len() - chosen.len()) as u32;
    for &image in generator {
        if !chosen.contains(&image) {
            let skipped = chosen.iter().filter(|&&earlier| earlier < image).count() as u32;
            chosen.push(image);
            push_tuples(generator, k, chosen, first + image - skipped, images);
            chosen.pop();
        }
    }
}
