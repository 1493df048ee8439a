//! The throughput of the readers, in bytes of text a second: `cargo bench --bench reading`.

use std::io::Cursor;
use std::sync::Arc;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use rand::{SeedableRng, seq::SliceRandom};
use rand_xoshiro::Xoshiro256PlusPlus;
use smallbase::Perm;
use smallbase::io::{self, Format, Reader, Record};

const DEGREE: u32 = 100_000;

fn random_perms(degree: u32, count: usize) -> Vec<Perm> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut random = || {
        let mut images: Vec<u32> = (0..degree).collect();
        images.shuffle(&mut rng);
        Perm::from_images(images).unwrap()
    };
    (0..count).map(|_| random()).collect()
}

fn gap_group(generators: impl Iterator<Item = String>) -> Vec<u8> {
    format!("G := Group([\n{}\n]);\n", generators.collect::<Vec<_>>().join(",\n")).into()
}

fn perm_list(perm: &Perm) -> String {
    let images: Vec<_> = perm.images().iter().map(|image| (image + 1).to_string()).collect();
    format!("PermList([{}])", images.join(","))
}

/// The involution that swaps successive images of `perm`.
fn involution(perm: &Perm) -> String {
    Perm::from_cycles(perm.images().as_chunks::<2>().0).unwrap().to_string()
}

fn written(perms: &[Perm], per_record: usize, format: Format) -> Vec<u8> {
    let mut text = Vec::new();
    perms.chunks(per_record).for_each(|perms| io::write(&mut text, &Record::new(perms.to_vec()), format).unwrap());
    text
}

fn reading(criterion: &mut Criterion) {
    let perms = random_perms(DEGREE, 3);
    let texts = [
        ("gap-image-lists", gap_group(perms.iter().map(perm_list))),
        ("gap-wrapped-image-lists", written(&perms, 3, Format::Gap)),
        ("gap-long-cycles", gap_group(perms.iter().map(Perm::to_string))),
        ("gap-transpositions", gap_group(perms.iter().map(involution))),
        ("meataxe", written(&perms, 3, Format::MeatAxe)),
        ("json", written(&perms, 3, Format::Json)),
        ("json-lines-degree-30", written(&random_perms(30, 3000), 3, Format::Json)),
    ];
    let mut group = criterion.benchmark_group("reading");
    for (name, text) in texts {
        group.throughput(Throughput::BytesDecimal(text.len() as u64));
        let text = Arc::<[u8]>::from(text);
        let read = || Reader::new(Cursor::new(text.clone()), name).map(|record| record.unwrap().degree).sum::<usize>();
        group.bench_function(name, |bencher| bencher.iter(read));
    }
    group.finish();
}

criterion_group!(benches, reading);
criterion_main!(benches);
