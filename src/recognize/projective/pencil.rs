//! Guessing one ratio of two linear forms. The hyperplanes of a pencil are its level sets, and the group names them by
//! elements of the field.

use super::hyperplane::Hyperplane;
use crate::Result;
use crate::chain::Word;
use crate::context::Context;
use crate::linear::Field;
use crate::perm::kernel;

/// The random elements whose action on the pencil is followed.
const ELEMENTS: usize = 8;

/// The pairs of their products that are tried as a translation and a multiplication.
const TRIES: usize = 400;

const UNKNOWN: u32 = u32::MAX;

/// The members of the pencil other than H.
pub(super) struct Pencil<'a> {
    hyperplane: &'a Hyperplane<'a>,
    /// For each member an element that maps it to H, and one of its points outside H.
    backs: Vec<Word>,
    points: Vec<u32>,
}

/// The function f(x^step)/f(x), up to a constant, where H is the kernel of f and `step` is linear.
pub(super) struct Ratio<'a> {
    pencil: &'a Pencil<'a>,
    pub step: Word,
    values: Vec<u32>,
}

impl<'a> Pencil<'a> {
    pub fn find(hyperplane: &'a Hyperplane, cx: &mut Context) -> Result<Option<Self>> {
        let (mut pencil, q) = (Self { hyperplane, backs: Vec::new(), points: Vec::new() }, hyperplane.field().size());
        for _ in 0..hyperplane.patience() {
            cx.poll()?;
            let Some(point) = hyperplane.outside_point(cx) else { break };
            if pencil.member_through(point).is_none() {
                let Some(turn) = hyperplane.turn_to(point, cx) else { break };
                pencil.backs.push(turn.inverse());
                pencil.points.push(point);
                if pencil.points.len() == q as usize {
                    return Ok(Some(pencil));
                }
            }
        }
        Ok(None)
    }

    /// The index of the member through a point outside H.
    fn member_through(&self, point: u32) -> Option<usize> {
        self.backs.iter().position(|back| self.hyperplane.contains(self.hyperplane.tower.image(back, point)))
    }

    /// That index for each point, unless one lies in no member.
    fn members(&self, mut points: Vec<u32>, cx: &mut Context) -> Result<Option<Vec<u32>>> {
        let (mut members, mut places) = (vec![0; points.len()], (0..points.len() as u32).collect::<Vec<_>>());
        for (back, member) in self.backs.iter().zip(0..) {
            cx.count_lookups(back.len() * points.len());
            let (images, mut open) = (self.hyperplane.tower.carried(back, &points, cx)?, 0);
            for (at, image) in images.into_iter().enumerate() {
                members[places[at] as usize] = member;
                (points[open], places[open]) = (points[at], places[at]);
                open += usize::from(!self.hyperplane.contains(image));
            }
            points.truncate(open);
        }
        Ok(points.is_empty().then_some(members))
    }

    /// A random element that keeps the pencil, and the member to which it maps H.
    fn random_turn(&self, cx: &mut Context) -> Option<(Word, usize)> {
        let point = self.hyperplane.outside_point(cx)?;
        Some((self.hyperplane.fixing(cx)?.then(&self.hyperplane.turn_to(point, cx)?), self.member_through(point)?))
    }

    /// The action on the members of a random element that keeps H and the pencil.
    fn random_action(&self, cx: &mut Context) -> Result<Option<Vec<u32>>> {
        let Some((word, member)) = self.random_turn(cx) else { return Ok(None) };
        let action = self.members(self.hyperplane.tower.images(&word.then(&self.backs[member]), &self.points), cx)?;
        // The members overlap where the geometry is a false guess.
        Ok(action.filter(|action| (0..action.len() as u32).all(|member| action.contains(&member))))
    }

    /// Names the members. The guess is false where an element with a field automorphism passes for a multiplication.
    pub fn ratio(&'a self, cx: &mut Context) -> Result<Option<Ratio<'a>>> {
        let (hyperplane, field, mut actions) = (self.hyperplane, self.hyperplane.field(), Vec::new());
        for _ in 0..ELEMENTS {
            let Some(action) = self.random_action(cx)? else { return Ok(None) };
            actions.push(action);
        }
        let Some(mut values) = names(field, actions, cx)? else { return Ok(None) };
        for _ in 0..TRIES {
            cx.poll()?;
            let Some((first, second)) = self.random_turn(cx).zip(self.random_turn(cx)) else { break };
            // A commutator has no field automorphism.
            let step = first.0.commutator(&second.0);
            let step = hyperplane.tower.try_reduce(&step).unwrap_or(step);
            let images = hyperplane.tower.images(&step, &self.points);
            if let Some(zero) = images.into_iter().position(|image| hyperplane.contains(image)).map(|at| values[at]) {
                values.iter_mut().for_each(|value| *value = field.minus(*value, zero));
                return Ok(Some(Ratio { pencil: self, step, values }));
            }
        }
        Ok(None)
    }
}

impl Ratio<'_> {
    /// The values at the images under a word, which must lie outside H.
    pub fn at(&self, word: &Word, points: &[u32], cx: &mut Context) -> Result<Option<Vec<u32>>> {
        cx.count_lookups(word.len() * points.len());
        let images = self.pencil.hyperplane.tower.carried(word, points, cx)?;
        Ok(self.pencil.members(images, cx)?.map(|members| kernel::mapped(&members, &self.values)))
    }
}

/// Elements of the field for the points of an affine line, from some maps that generate a large group on it.
fn names(field: &Field, mut maps: Vec<Vec<u32>>, cx: &mut Context) -> Result<Option<Vec<u32>>> {
    for attempt in 0..TRIES {
        cx.poll()?;
        let own = cx.below(maps.len());
        maps[own] = kernel::mapped(&maps[own], &maps[(own + 1 + cx.below(maps.len() - 1)) % maps.len()]);
        let (a, b) = (&maps[own], cx.pick(&maps));
        let commutator = || kernel::mapped(&kernel::mapped(a, b), &kernel::invert(&kernel::mapped(b, a)));
        let shift = if attempt % 2 == 0 { commutator() } else { b.clone() };
        let found = (1..field.size()).find_map(|factor| names_by(field, &shift, a, factor));
        if found.is_some() {
            return Ok(found);
        }
    }
    Ok(None)
}

/// Distinct names for all points, in which `shift` adds 1 and `scaling` multiplies by the factor.
fn names_by(field: &Field, shift: &[u32], scaling: &[u32], factor: u32) -> Option<Vec<u32>> {
    let zero = crate::perm::fixed_points(scaling).next()?;
    let (mut names, mut named, mut done) = (vec![UNKNOWN; shift.len()], vec![zero], 0);
    names[zero as usize] = 0;
    while let Some(&point) = named.get(done) {
        let own = names[point as usize];
        for (image, name) in
            [(shift[point as usize], field.plus(own, 1)), (scaling[point as usize], field.times(own, factor))]
        {
            match std::mem::replace(&mut names[image as usize], name) {
                UNKNOWN => named.push(image),
                known if known != name => return None,
                _ => {}
            }
        }
        done += 1;
    }
    (0..field.size()).all(|name| names.contains(&name)).then_some(names)
}
