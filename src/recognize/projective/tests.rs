use std::cell::Cell;

use rand::seq::SliceRandom;

use super::*;
use crate::chain::Draft;
use crate::kind::tests::{Random, each_seed};
use crate::{Group, Options, Perm};

/// Points and vectors, projective and polar spaces, and prime fields and others with their automorphisms.
const GROUPS: [&str; 15] = [
    "SU(4,3)",
    "PSL(7,2)",
    "PGL(5,3)",
    "PGammaL(4,4)",
    "SL(4,3)",
    "GammaL(4,4)",
    "Sp(8,2)",
    "Sp(4,5)",
    "PSp(4,9)",
    "POmega(7,3)",
    "PGO(-1,6,4)",
    "Omega(1,6,3)",
    "PSU(5,2)",
    "PGU(4,3)",
    "GU(5,2)",
];

/// A tower of the group, on shuffled points and with random elements among the generators.
fn shuffled(name: &str, random: &mut Random, cx: &mut Context) -> Result<Draft> {
    let group = Group::named(name)?.with_options(Options::new().seed(1));
    let mut points: Vec<u32> = (0..group.degree() as u32).collect();
    points.shuffle(random);
    let shuffle = Perm::from_images(points)?;
    let mut generators = vec![group.random_element(random)?, group.random_element(random)?];
    generators.extend_from_slice(group.generators()?);
    generators.iter_mut().for_each(|perm| *perm = &(&shuffle.inverse() * perm) * &shuffle);
    let mut draft = Draft::of(group.degree(), &generators, cx)?;
    draft.reach(&group.factored_order()?, cx).map(|()| draft)
}

#[test]
fn a_frame_is_found_in_each_kind_of_space_and_only_the_identity_fixes_it() {
    let found = [(); GROUPS.len()].map(|()| Cell::new(0));
    each_seed(3, |seed, random| {
        for (name, found) in GROUPS.iter().zip(&found) {
            let cx = &mut Context::seeded(seed);
            let draft = shuffled(name, random, cx)?;
            if let Some(frame) = base_of_classical(&draft, &draft.size(), cx)? {
                let generators = draft.generators_at(0).iter().map(|&letter| draft.perm(letter).clone());
                let stabilizer = Group::new(generators).pointwise_stabilizer(&frame)?;
                assert!(stabilizer.factored_order()?.is_one() && frame.len() < 30, "{name}: {frame:?}");
                found.set(found.get() + 1);
            }
        }
        Ok(())
    });
    assert!(found.iter().all(|found| found.get() >= 2), "{found:?}");
}

/// Their short words keep the first hyperplane, or act on a pencil as a small group.
#[test]
fn a_frame_is_found_from_sparse_matrices_too() {
    each_seed(12, |seed, _| {
        let (name, cx) = (["POmega(7,3)", "PSL(6,3)", "GO(-1,6,3)"][seed as usize % 3], &mut Context::seeded(seed));
        let group = Group::named(name)?;
        let mut draft = Draft::of(group.degree(), group.generators()?, cx)?;
        draft.reach(&group.factored_order()?, cx)?;
        assert!(base_of_classical(&draft, &draft.size(), cx)?.is_some(), "{name}");
        Ok(())
    });
}

/// Products of projective planes have the orbits of a polar space, and members of a pencil that overlap.
#[test]
fn groups_that_only_look_classical_get_no_false_frame() {
    each_seed(24, |seed, random| {
        let names =
            ["Product(PSL(3,3),PSL(3,3),A7)", "Product(PSL(3,3),PSL(3,3),PSL(3,2))", "Product(PSL(4,3),Sp(4,3))"];
        let cx = &mut Context::seeded(seed);
        let draft = shuffled(names[seed as usize % names.len()], random, cx)?;
        assert_eq!(base_of_classical(&draft, &draft.size(), cx)?, None);
        Ok(())
    });
}

/// The orbit of a vector under the reflections in the simple roots, whose products are given by the edges of a diagram.
fn weyl_group(rank: usize, edges: &[(usize, usize)], start: Vec<i32>) -> Result<Vec<Perm>> {
    let (mut vectors, mut tables, mut done) = (vec![start], vec![Vec::new(); rank], 0);
    while done < vectors.len() {
        for (root, table) in tables.iter_mut().enumerate() {
            let mut image = vectors[done].clone();
            let neighbours =
                edges.iter().filter(|edge| edge.0 == root || edge.1 == root).map(|edge| edge.0 + edge.1 - root);
            image[root] = neighbours.map(|other| image[other]).sum::<i32>() - image[root];
            let place = vectors.iter().position(|known| *known == image).unwrap_or(vectors.len());
            vectors.extend((place == vectors.len()).then_some(image));
            table.push(place as u32);
        }
        done += 1;
    }
    tables.into_iter().map(Perm::from_images).collect()
}

/// The roots of E7 and E8 need F_3, since a root and its negative agree modulo 2. Pairs and triples are vectors over F_2.
#[test]
fn an_inner_product_gives_a_frame_that_only_the_identity_fixes() {
    let found = Cell::new(0);
    each_seed(12, |seed, _| {
        let cx = &mut Context::seeded(seed);
        let group = match seed as usize % 4 {
            rank @ ..2 => {
                let edges: Vec<_> = (1..rank + 6).map(|node| (node - 1, node)).chain([(2, rank + 6)]).collect();
                Group::new(weyl_group(rank + 7, &edges, (0..rank + 7).map(|node| i32::from(node == 0)).collect())?)
            }
            size => Group::named(&format!("Subsets(M24,{size})"))?,
        };
        let mut draft = Draft::of(group.degree(), group.generators()?, cx)?;
        draft.reach(&group.factored_order()?, cx)?;
        if let Some(frame) = base_by_inner_product(&draft, cx)? {
            assert!(group.pointwise_stabilizer(&frame)?.factored_order()?.is_one());
            found.set(found.get() + 1);
        }
        Ok(())
    });
    assert!(found.get() >= 10, "{found:?}");
}

/// The tower stays that of the true group, so that the guess succeeds and the proof alone must refuse.
#[test]
fn a_generator_that_is_wrong_on_two_points_is_refused() {
    let refused = Cell::new(0);
    each_seed(2 * GROUPS.len() as u64, |seed, random| {
        let (name, cx) = (GROUPS[seed as usize % GROUPS.len()], &mut Context::seeded(seed));
        let draft = shuffled(name, random, cx)?;
        let Some(coordinates) = Coordinates::by_hyperplane(&draft, &draft.size(), cx)? else { return Ok(()) };
        assert!(coordinates.base(&draft, cx)?.is_some(), "{name}");
        // The other point is a multiple of the first where there is one, lies outside the orbit, or is any.
        let (degree, point) = (draft.degree() as u32, cx.below(draft.degree()) as u32);
        let line = |point: u32| {
            let (field, vector) = (coordinates.space.field(), coordinates.unpacked([point].into_iter()).remove(0));
            let first = *vector.iter().find(|&&entry| entry != 0).unwrap();
            vector.into_iter().map(|entry| field.over(entry, first)).collect::<Vec<_>>()
        };
        let multiple = (0..degree).find(|&other| other != point && line(other) == line(point));
        for other in multiple.into_iter().chain([(point + 1) % degree, degree]) {
            let (mut wider, mut vectors) = (Draft::new(draft.degree() + 1, cx), coordinates.vectors.clone());
            for &letter in draft.generators_at(0) {
                wider.add_generator(draft.perm(letter), cx)?;
            }
            wider.start_at(draft.base()[0], cx)?;
            wider.reach(&draft.size(), cx)?;
            vectors.push(0);
            let wide = Coordinates { vectors, space: coordinates.space.clone(), _lease: cx.reserve(0)? };
            assert!(wide.base(&wider, cx)?.is_some(), "{name}");
            let member = draft.evaluate(&draft.random(cx));
            wider.add_generator(&(&member * &Perm::from_cycles(&[[point, other]])?), cx)?;
            assert!(wide.base(&wider, cx)?.is_none(), "{name}: {point} and {other}");
            refused.set(refused.get() + 1);
        }
        Ok(())
    });
    assert!(refused.get() >= 50, "{refused:?}");
}

/// Projective coordinates hold for a group on vectors too, but give one vector to all multiples of a point.
#[test]
fn coordinates_that_two_points_share_are_refused() {
    each_seed(3, |seed, random| {
        let cx = &mut Context::seeded(seed);
        let draft = shuffled("GL(4,3)", random, cx)?;
        let fine = Coordinates::by_hyperplane(&draft, &draft.size(), cx)?.unwrap();
        let space = Space::new(fine.space.field().clone(), 4, 1).unwrap();
        let vectors = fine.vectors.iter().map(|&vector| space.least_multiple(vector)).collect();
        let coarse = Coordinates { space, vectors, _lease: cx.reserve(0)? };
        let frame = coarse.frame(&draft, cx)?.unwrap();
        assert!(draft.generator_tables(0).into_iter().all(|table| coarse.is_semilinear(&frame, table)));
        assert!(fine.base(&draft, cx)?.is_some() && coarse.base(&draft, cx)?.is_none());
        Ok(())
    });
}

/// All maps of a plane are listed, by their matrices.
#[test]
fn the_maps_that_fit_some_lines_are_those_of_the_list() {
    let outcomes = [(); 3].map(|()| Cell::new(0));
    each_seed(120, |seed, _| {
        let cx = &mut Context::seeded(seed);
        let (p, k, d) = [(2, 2, 2), (5, 1, 2), (2, 3, 2), (2, 1, 3)][seed as usize % 4];
        let (field, q) = (Field::new(p, k, |_| Ok(()))?, p.pow(k));
        let twist = p.pow(cx.below(k as usize) as u32);
        let entries = |number: u32, count: u32| (0..count).map(|i| number / q.pow(i) % q).collect::<Vec<u32>>();
        let mut vector = || entries(1 + cx.below(q.pow(d) as usize - 1) as u32, d);
        let sources: Vec<_> = (0..2 + seed % 5).map(|_| vector()).collect();
        let images: Vec<_> = sources.iter().map(|own| if seed % 3 == 0 { vector() } else { own.clone() }).collect();
        let is_multiple = |a: &[u32], b: &[u32]| (1..q).any(|c| a.iter().zip(b).all(|(&a, &b)| a == field.times(c, b)));
        let apply = |matrix: &[u32], vector: &[u32]| {
            let term =
                |i: usize, j: usize| field.times(field.raised(vector[i], twist.into()), matrix[i * d as usize + j]);
            (0..d as usize).map(|j| (0..d as usize).fold(0, |sum, i| field.plus(sum, term(i, j)))).collect::<Vec<_>>()
        };
        let fits = |matrix: &Vec<u32>| {
            sources.iter().zip(&images).all(|(source, image)| is_multiple(&apply(matrix, source), image))
                && (1..q.pow(d)).all(|number| apply(matrix, &entries(number, d)).iter().any(|&entry| entry != 0))
        };
        let count = (0..q.pow(d * d)).map(|number| entries(number, d * d)).filter(fits).count() as u32;
        let outcome = match Semilinear::fit(&field, twist, &sources, &images) {
            Fit::Impossible => (0, count == 0),
            Fit::Open => (1, count > q - 1),
            Fit::Unique(map) => {
                (2, count == q - 1 && sources.iter().zip(&images).all(|(a, b)| is_multiple(&map.apply(&field, a), b)))
            }
        };
        assert!(outcome.1, "{sources:?} to {images:?} with the twist {twist}: {count} maps");
        outcomes[outcome.0].set(outcomes[outcome.0].get() + 1);
        Ok(())
    });
    assert!(outcomes.iter().all(|count| count.get() >= 10), "{outcomes:?}");
}

#[test]
fn packed_images_are_the_least_multiples_of_the_plain_ones() {
    each_seed(40, |seed, _| {
        let cx = &mut Context::seeded(seed);
        let spaces = [
            (2, 1, 64, 1),
            (2, 4, 16, 5),
            (3, 1, 32, 1),
            (3, 2, 16, 4),
            (5, 1, 16, 4),
            (17, 2, 5, 1),
            (1009, 1, 5, 63),
        ];
        let (p, k, dimension, multiples) = spaces[seed as usize % spaces.len()];
        let space = Space::new(Field::new(p, k, |_| Ok(()))?, dimension, multiples).unwrap();
        let (field, twist) = (space.field(), p.pow(cx.below(k as usize) as u32));
        let mut vector = || (0..dimension).map(|_| cx.below(field.size() as usize) as u32).collect::<Vec<_>>();
        // Two triangular bases, each with its sum, are frames.
        let triangle = |i: usize, mut row: Vec<u32>| {
            row[..i].fill(0);
            row[i] = row[i].max(1);
            row
        };
        let mut sources: Vec<_> = (0..dimension).map(|i| triangle(i, vector())).collect();
        let mut images: Vec<_> = (0..dimension).rev().map(|i| triangle(i, vector())).collect();
        for rows in [&mut sources, &mut images] {
            rows.push((0..dimension).map(|j| rows.iter().fold(0, |sum, row| field.plus(sum, row[j]))).collect());
        }
        let Fit::Unique(map) = Semilinear::fit(field, twist, &sources, &images) else { panic!("a frame has one map") };
        let packed = space.map(&map);
        for own in (0..30).map(|_| vector()).chain([vec![0; dimension], vec![field.size() - 1; dimension]]) {
            let plain = map.apply(field, &own);
            let multiple = |i| plain.iter().map(|&entry| field.times(entry, field.power(i * multiples))).collect();
            let least = (0..(field.size() - 1) / multiples).map(multiple).min_by_key(|vector: &Vec<u32>| {
                vector.iter().find(|&&entry| entry != 0).map(|&entry| field.logarithm(entry))
            });
            assert_eq!(Some(space.unpack(space.image(&packed, space.pack(&own)))), least);
        }
        Ok(())
    });
}

#[test]
fn equations_with_a_solution_modulo_any_number_get_one() {
    each_seed(200, |seed, _| {
        let cx = &mut Context::seeded(seed);
        let (modulus, unknowns) = (1 + cx.below(48) as i64, 1 + cx.below(4));
        let mut row = || (0..unknowns).map(|_| cx.below(60) as i64).collect::<Vec<_>>();
        let (planted, mut equations) = (row(), (0..seed % 6).map(|_| row()).collect::<Vec<_>>());
        let sum = |equation: &[i64], values: &[i64]| equation.iter().zip(values).map(|(a, x)| a * x).sum::<i64>();
        equations.iter_mut().for_each(|equation| equation.push(-sum(equation, &planted)));
        let found = maps::solve(equations.clone(), unknowns, modulus);
        assert!(equations.iter().all(|own| (sum(own, &found) + own[unknowns]) % modulus == 0), "{equations:?}");
        Ok(())
    });
}
