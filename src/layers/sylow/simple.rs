//! A Sylow subgroup of a product of simple groups under a p-group.
//!
//! For each orbit on the factors, the stabilizer of the first factor T induces an almost simple group A on it, and a
//! transversal embeds everything in A wr Sym. The elements whose components all lie in one Sylow subgroup S of A form
//! the subgroup that is wanted. As A = S·T, members of the factors take any element there.

use std::collections::HashSet;
use std::sync::Arc;

use crate::chain::broken;
use crate::context::Context;
use crate::layers::frame::{Layer, Look, Reader};
use crate::layers::residue::undone;
use crate::layers::strip::Strip;
use crate::perm::Element;
use crate::{Factored, Result};

const NONE: u32 = u32::MAX;

/// A simple group T, and further elements with which it generates an almost simple group A. A/T is a p-group.
pub(crate) struct AlmostSimple {
    pub degree: usize,
    pub socle: Vec<Element>,
    pub socle_order: Factored,
    /// Whether T is the alternating group on all points.
    pub is_giant: bool,
    pub further: Vec<Element>,
}

/// A Sylow subgroup S of such a group.
pub(crate) trait LocalSylow {
    /// Generators of S ∩ T, of which each normalizes the group of the later ones and has order p modulo it.
    fn series(&self, cx: &mut Context) -> Result<Vec<Element>>;

    /// A t in T for which the element is s·t with s in S.
    fn rest(&self, element: &Element, cx: &mut Context) -> Result<Element>;

    /// An element that conjugates the generators of a p-subgroup into S.
    fn conjugator(&self, generators: &[Element], cx: &mut Context) -> Result<Element>;

    /// |N_A(S) : S|.
    fn normalizer_index(&self, cx: &mut Context) -> Result<Factored>;
}

pub(crate) type Choose<'a> = &'a dyn Fn(&AlmostSimple, &mut Context) -> Result<Box<dyn LocalSylow>>;

/// One simple factor.
#[derive(Clone)]
struct Place {
    orbit: usize,
    /// An element that conjugates the first factor of the orbit to this one.
    mover: Element,
    /// The children that stand for the points of A.
    children: Vec<u32>,
}

pub(super) struct Factors {
    layer: Arc<Layer>,
    places: Vec<Place>,
    /// For each child of the layer: its place, and the point of A that it stands for.
    homes: Vec<(u32, u32)>,
    /// For each orbit its first factor, and S.
    orbits: Vec<(Arc<Strip>, Box<dyn LocalSylow>)>,
}

/// The map from the children of one cell to those of another that commutes with a transitive group, if there is one.
fn equivalence(from: &[u32], to: &[u32], generators: &[Element], cx: &Context) -> Result<Option<Vec<u32>>> {
    let mut images = vec![NONE; from.len()];
    for &first in to.iter().filter(|_| from.len() == to.len()) {
        cx.poll()?;
        images[0] = first;
        let (mut reached, mut done, mut fits) = (vec![0], 0, true);
        while let Some(&place) = reached.get(done).filter(|_| fits) {
            for generator in generators {
                let (next, image) = ((generator.image(from[place]) - from[0]) as usize, generator.image(images[place]));
                if images[next] == NONE {
                    images[next] = image;
                    reached.push(next);
                }
                fits &= images[next] == image;
            }
            done += 1;
        }
        if fits {
            return Ok(Some(images));
        }
        reached.into_iter().for_each(|place| images[place] = NONE);
    }
    Ok(None)
}

impl Factors {
    /// Moves each element of the series into the subgroup, and appends the series of its part of the layer.
    pub fn new(
        layer: &Arc<Layer>,
        strips: &[Arc<Strip>],
        choose: Choose,
        series: &mut Vec<Element>,
        cx: &mut Context,
    ) -> Result<Self> {
        let mut starts = vec![0];
        (0..layer.cells()).for_each(|cell| starts.push(starts[cell] + layer.node_of(cell).leaf.degree as u32));
        let cell = |cell: usize| (starts[cell]..starts[cell + 1]).collect::<Vec<u32>>();
        let homes = vec![(NONE, NONE); starts[layer.cells()] as usize];
        let mut own = Self { layer: Arc::clone(layer), places: Vec::new(), homes, orbits: Vec::new() };
        let _lease = cx.reserve(series.iter().map(|element| 4 * element.size()).sum())?;
        let actions = own.actions(series, cx)?;
        let moving: Vec<usize> = (0..series.len()).filter(|&index| !actions[index].is_identity()).collect();
        let mut below = Vec::new();
        for strip in strips {
            if own.homes[starts[strip.lead] as usize].0 != NONE {
                continue;
            }
            let (first, socle) = (own.places.len(), own.actions(&strip.generators, cx)?);
            // The points of A are those of one cell of each class on which T acts alike.
            let (mut classes, mut members) = (Vec::<Vec<u32>>::new(), Vec::new());
            for children in
                [strip.lead].iter().chain(strip.cells.iter().filter(|&&own| own != strip.lead)).map(|&own| cell(own))
            {
                let alike = classes
                    .iter()
                    .map(|class| equivalence(class, &children, &socle, cx))
                    .collect::<Result<Vec<_>>>()?;
                let class = alike.iter().position(Option::is_some).unwrap_or(classes.len());
                let offset = classes[..class].iter().map(Vec::len).sum::<usize>() as u32;
                members.extend(
                    alike.into_iter().flatten().next().unwrap_or_else(|| children.clone()).into_iter().zip(offset..),
                );
                classes.extend((class == classes.len()).then_some(children));
            }
            own.add_orbit(
                classes.concat(),
                &members,
                moving.iter().map(|&index| (&series[index], &actions[index])),
                cx,
            )?;
            let mut components = Vec::new();
            for (&index, place) in
                moving.iter().flat_map(|index| (first..own.places.len()).map(move |place| (index, place)))
            {
                cx.poll()?;
                let (component, target) = own.component(&actions[index], place);
                components.extend((!component.is_identity()).then_some((index, target, component)));
            }
            let (mut seen, degree) = (HashSet::new(), own.places[first].children.len());
            let group = AlmostSimple {
                degree,
                socle: socle.iter().map(|action| own.component(action, first).0).collect(),
                socle_order: strip.simple.order.clone(),
                is_giant: strip.simple.base.is_none() && classes.len() == 1,
                further: components.iter().map(|own| own.2.clone()).filter(|own| seen.insert(own.clone())).collect(),
            };
            let sylow = choose(&group, cx)?;
            let local = sylow.series(cx)?;
            own.orbits.push((Arc::clone(strip), sylow));
            for (index, target, component) in components {
                let rest = own.sylow_at(target).rest(&component, cx)?;
                series[index] = series[index].then(&own.inverse_at(target, &rest, cx)?);
            }
            let lifted = local.iter().map(|element| own.inverse_at(first, element, cx)).collect::<Result<Vec<_>>>()?;
            for place in &own.places[first..] {
                cx.check_room(below.iter().map(|element: &Element| 4 * element.size()).sum())?;
                below.extend(cx.each(&lifted, |element| Ok(element.conjugate(&place.mover)))?);
            }
        }
        series.extend(below);
        Ok(own)
    }

    /// The permutations of the layer's children.
    fn actions(&self, elements: &[Element], cx: &Context) -> Result<Vec<Element>> {
        cx.each(elements, |element| {
            self.layer.action(&mut Reader::new(Look::Table(&element.table(self.layer.degree)))).map(Element::from_table)
        })
    }

    /// Adds a factor and its conjugates. `members` are all its children, each with its point of A.
    fn add_orbit<'a>(
        &mut self,
        children: Vec<u32>,
        members: &[(u32, u32)],
        movers: impl Iterator<Item = (&'a Element, &'a Element)> + Clone,
        cx: &Context,
    ) -> Result<()> {
        let (first, mut lists, mut done) = (self.places.len(), vec![members.to_vec()], 0);
        self.places.push(Place { orbit: self.orbits.len(), mover: Element::identity(), children });
        members.iter().for_each(|&(child, point)| self.homes[child as usize] = (first as u32, point));
        while let Some(from) = self.places.get(first + done).cloned() {
            for (element, action) in movers.clone() {
                if self.homes[action.image(from.children[0]) as usize].0 == NONE {
                    cx.poll()?;
                    let images: Vec<_> =
                        lists[done].iter().map(|&(child, point)| (action.image(child), point)).collect();
                    images
                        .iter()
                        .for_each(|&(child, point)| self.homes[child as usize] = (self.places.len() as u32, point));
                    let children = from.children.iter().map(|&child| action.image(child)).collect();
                    self.places.push(Place { orbit: from.orbit, mover: from.mover.then(element), children });
                    lists.push(images);
                }
            }
            done += 1;
        }
        Ok(())
    }

    /// The component of an action at a place, and the place that it leads to.
    fn component(&self, action: &Element, place: usize) -> (Element, usize) {
        let home = |child: u32| self.homes[action.image(child) as usize];
        let children = &self.places[place].children;
        (Element::from_table(children.iter().map(|&child| home(child).1).collect()), home(children[0]).0 as usize)
    }

    fn sylow_at(&self, place: usize) -> &dyn LocalSylow {
        &*self.orbits[self.places[place].orbit].1
    }

    /// The member of the factor at a place whose component is the inverse of a member of T.
    fn inverse_at(&self, place: usize, member: &Element, cx: &mut Context) -> Result<Element> {
        let strip = &self.orbits[self.places[place].orbit].0;
        let on_lead = match strip.base() {
            Some(base) => base.iter().map(|&point| member.image(point)).collect(),
            None => member.table(self.layer.node_of(strip.lead).leaf.degree),
        };
        Ok(undone(&Element::identity(), &strip.undoing(on_lead)?, cx)?.conjugate(&self.places[place].mover))
    }

    /// A member of the layer that conjugates a p-subgroup of the preimage into the subgroup.
    pub fn conjugator(&self, generators: &[Element], cx: &mut Context) -> Result<Element> {
        let (actions, mut total) = (self.actions(generators, cx)?, Element::identity());
        // For each place, the component at the first place of its orbit of an element that leads from there to here.
        let mut paths: Vec<Option<Element>> = vec![None; self.places.len()];
        for first in 0..self.places.len() {
            if paths[first].is_some() {
                continue;
            }
            paths[first] = Some(Element::identity());
            let (mut orbit, mut loops, mut seen) = (vec![(first, Element::identity())], Vec::new(), HashSet::new());
            for done in 0.. {
                let Some((place, path)) = orbit.get(done).cloned() else { break };
                for action in &actions {
                    cx.poll()?;
                    let (component, target) = self.component(action, place);
                    let (longer, known) = (path.then(&component), paths.get_mut(target).ok_or_else(broken)?);
                    match known {
                        Some(known) => {
                            loops.extend(Some(longer.then(&known.inverse())).filter(|own| seen.insert(own.clone())))
                        }
                        None => orbit.push((target, known.insert(longer).clone())),
                    }
                }
            }
            let sylow = self.sylow_at(first);
            let start = sylow.conjugator(&loops, cx)?.inverse();
            for (place, path) in orbit {
                let rest = sylow.rest(&start.then(&path), cx)?;
                total = total.then(&self.inverse_at(place, &rest, cx)?);
            }
        }
        Ok(total)
    }

    pub fn normalizer_index(&self, cx: &mut Context) -> Result<Factored> {
        self.orbits.iter().try_fold(Factored::of(1), |index, (_, sylow)| Ok(&index * &sylow.normalizer_index(cx)?))
    }
}
