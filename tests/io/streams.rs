//! Encodings, JSON Lines, limits, files, round trips, and bytes of every kind.

use std::io::{Cursor, Read, Write};

use flate2::{Compression, write::GzEncoder};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use rand::{SeedableRng, seq::SliceRandom};
use rand_xoshiro::Xoshiro256PlusPlus;
use smallbase::io::{self, Format, ReadError, Reader, Record};
use smallbase::{Error, Perm};

const WRITTEN: [Format; 4] = [Format::Gap, Format::Magma, Format::MeatAxe, Format::Json];

/// The dihedral group on four points in every format.
const SAMPLES: [(Format, &str); 13] = [
    (Format::Gap, "# carré\nr := PermList([2,3,4,1]);;\nG := Group([r, (1,\\\n3)^r * ()^-2]);\n"),
    (Format::Gap, "gap> Size(Group(PermList(Concatenation([2..4],[1])),\n> (2,4)));\n8\n"),
    (Format::Magma, "/* carré */\nG<r,s> := sub<Sym(4) | \\[2,3,4,1],\n Sym(4)!(2,4)>;\n"),
    (Format::MeatAxe, "12 1 4 2\n2\n3\n4\n1\n1\n4\n3\n2\n"),
    (Format::Sage, "G = PermutationGroup([[(1,2,3,4)],\n '(2,4)'])\n"),
    (Format::SymPy, "r = Permutation([1,2,3,0])\nPermutationGroup(r, Permutation(3)(1, 3))\n"),
    (Format::Bliss, "Generator: (1,2,3,4)\nGenerator: (2,4)\nGenerators: 2\n"),
    (Format::Nauty, "(0 1 2 3)\nlevel 2:  3 orbits\n(1 3)\n1 orbit; grpsize=8; 2 gens; 6 nodes\n"),
    (Format::Nauty, "Gen #1:  1 2 3 0\nGen #2:  0 3 2 1\n1 orbit; grpsize=8; 2 gens; 6 nodes\n"),
    (Format::Oscar, "r = @perm (1,2,3,4)\nfor i in 1:2\nend\nG = permutation_group(4, [r, cperm([2,4])])\n"),
    (Format::Mathematica, "r = Cycles[{{1,2,3,4}}]; f[x_] := x\nPermutationGroup[{r, {1,4,3,2}}]\n"),
    (Format::Plain, "# carré\n(1,2,3,4)\n[1, 4, 3, 2]\n"),
    (Format::Json, "{\"note\": \"carré\",\n \"generators\": [\"(1,2,3,4)\", [1,4,3,2]], \"x\": [{}]}\n"),
];

fn reader(bytes: impl Into<Vec<u8>>) -> Reader {
    Reader::new(Cursor::new(bytes.into()), "input")
}

fn only(reader: Reader) -> Result<Record, Error> {
    let [item] = <[_; 1]>::try_from(reader.collect::<Vec<_>>()).expect("one item");
    Ok(item?)
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// A stream that gives one byte a call.
struct Trickle(Cursor<Vec<u8>>);

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        (&mut self.0).take(1).read(buffer)
    }
}

/// A stream that repeats its bytes for ever.
struct Endless(std::iter::Cycle<std::str::Bytes<'static>>);

impl Read for Endless {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        buffer.iter_mut().zip(&mut self.0).for_each(|(slot, byte)| *slot = byte);
        Ok(buffer.len())
    }
}

#[test]
fn encodings_change_nothing() {
    let expected = Ok(io::parse("(1,2,3,4), (2,4)").unwrap());
    for (_, text) in SAMPLES {
        let marked = format!("\u{FEFF}{text}");
        let variants = [
            text.into(),
            text.trim_end().into(),
            text.replace('\n', "\r\n").into(),
            format!("\n \n{text}\n\n").into(),
            marked.clone().into(),
            text.chars().map(|c| c as u8).collect(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(text, u16::to_le_bytes),
            utf16(text, u16::to_be_bytes),
        ];
        for (i, bytes) in variants.into_iter().enumerate() {
            let (front, back) = bytes.split_at(bytes.len() / 2);
            assert_eq!(only(reader([gzip(front), gzip(back)].concat())), expected, "gzipped variant {i} of {text}");
            assert_eq!(only(reader(&*bytes)), expected, "variant {i} of {text}");
            assert_eq!(only(Reader::new(Trickle(Cursor::new(bytes)), "")), expected, "slow variant {i} of {text}");
        }
    }
}

#[test]
fn names_survive_their_encoding() {
    let line = |name| format!(r#"{{"name": "{name}", "generators": []}}"#);
    let slow = Trickle(Cursor::new(utf16(&line("𝔖₄"), u16::to_le_bytes)));
    assert_eq!(only(Reader::new(slow, "")).unwrap().name.unwrap(), "𝔖₄");
    let latin1: Vec<_> = line("Möbius").chars().map(|c| c as u8).collect();
    assert_eq!(only(reader(latin1)).unwrap().name.unwrap(), "Möbius");
}

#[test]
fn streams_that_are_cut_short_are_refused() {
    let zipped = gzip(b"(1,2)\n(3,4)\n");
    for end in 0..zipped.len() {
        assert!(matches!(only(reader(&zipped[..end])), Err(Error::Parse { .. })), "{end} bytes");
    }
    let wide = utf16("(1,2)\n(", u16::to_le_bytes);
    assert!(matches!(only(reader(&wide[..wide.len() - 1])), Err(Error::Parse { .. })));
}

#[test]
fn gzip_may_be_padded_with_zeros() {
    let padded = [gzip(b"(1,2)\n"), vec![0; 100_000], gzip(b"(2,3)\n"), vec![0; 7]].concat();
    assert_eq!(only(reader(&*padded)), io::parse("(1,2), (2,3)"));
    assert!(matches!(only(reader([padded, b"junk, not gzip".into()].concat())), Err(Error::Parse { .. })));
}

/// Each item's name, with the line of its error.
fn outline(reader: Reader) -> Vec<(String, Option<usize>)> {
    let item = |item: Result<Record, ReadError>| match item {
        Ok(record) => (record.name.unwrap_or_default(), None),
        Err(ReadError { name, error: Error::Parse { file, line, .. }, .. }) => {
            assert_eq!(file.as_deref(), Some("input"));
            (name.unwrap_or_default(), Some(line))
        }
        Err(other) => panic!("{other}"),
    };
    reader.map(item).collect()
}

#[test]
fn json_lines_go_on_after_a_bad_line() {
    let lines = [
        r#"{"name": "cut", "generators": ["(1,"#,
        r#"{"name": "a", "generators": ["(1,2)"]}"#,
        "",
        r#"{"generators": ["(1,1)"], "name": "late"}"#,
        "nonsense",
        r#"{"name": "b", "generators": []}"#,
    ];
    let expected = [("cut", Some(1)), ("a", None), ("late", Some(4)), ("", Some(5)), ("b", None)];
    for end in ["\n", "\r\n", "\r"] {
        assert_eq!(outline(reader(lines.join(end))), expected.map(|(name, line)| (name.to_owned(), line)), "{end:?}");
    }
    assert_eq!(outline(reader(lines[4..].join("\n"))), [(String::new(), Some(1)), ("b".into(), None)]);
}

#[test]
fn json_records_may_span_lines_or_fill_an_array() {
    let (a, b) = ("{\n \"name\": \"a\",\n \"generators\": []\n}", r#"{"name": "b", "generators": []}"#);
    for text in [format!("{a}\n{b}"), format!("[\n{a},\n{b}\n]"), format!("[{a},{b}]").replace('\n', "")] {
        assert_eq!(outline(reader(text)), [("a".into(), None), ("b".into(), None)]);
    }
    assert_eq!(outline(reader(format!("[{b},\n"))), [("b".into(), None), (String::new(), Some(1))]);
}

#[test]
fn json_lines_stream_in_bounded_memory() {
    let endless = Endless("{\"generators\": [\"(1,2,3)\"]}\n".bytes().cycle());
    let records = Reader::new(endless, "endless").memory_limit(2000).take(5000);
    assert_eq!(records.map(|record| record.unwrap().degree).sum::<usize>(), 15_000);

    let long = format!("{{\"name\": \"long\", \"x\": \"{}\"}}\n{{\"generators\": []}}", "x".repeat(9000));
    let items: Vec<_> = reader(long).memory_limit(2000).collect();
    let [Err(failure), Ok(_)] = &items[..] else { panic!("{items:?}") };
    assert!(matches!(failure.error, Error::MemoryLimit { limit: 2000, .. }));
    assert_eq!(failure.name.as_deref(), Some("long"));
}

#[test]
fn the_memory_limit_holds() {
    let texts = [
        "(1,200000000)\n".repeat(100_000).into_bytes(),
        format!("Group({})", "PermList([1..100000]),".repeat(1000)).into(),
        format!("a := PermList(Concatenation([2..50000], [1])); Group({})", "a*a,".repeat(1000)).into(),
        format!("l := [()]; {}", "l := Concatenation(l, l);".repeat(60)).into(),
        "Group(PermList([1..200000000]))".into(),
        "SymmetricGroup(200000000)".into(),
        "12 1 0 999999".into(),
        format!(r#"{{"generators": [{}"()"]}}"#, r#""(1,200000000)","#.repeat(10_000)).into(),
        gzip(&vec![b' '; 4 << 20]),
    ];
    for (i, text) in texts.into_iter().enumerate() {
        assert!(matches!(only(reader(text).memory_limit(1 << 20)), Err(Error::MemoryLimit { .. })), "text {i}");
    }
    let endless = Reader::new(Endless("(1,2)\n".bytes().cycle()), "endless");
    assert!(matches!(only(endless.memory_limit(1 << 20)), Err(Error::MemoryLimit { .. })));
    // A generator costs by what it moves.
    let sparse = only(reader(format!("Group([{}()])", "(1,200000000),".repeat(1000))).memory_limit(1 << 20));
    assert_eq!(sparse.map(|record| record.generators.len()), Ok(1001));
    assert_eq!(only(reader("Permutation(200000000)").memory_limit(1 << 20)).map(|own| own.degree), Ok(200_000_001));
    // The partial products of a long word are given back.
    let word = format!("a := (1,20000); Group({}a)", "a*".repeat(100));
    assert_eq!(only(reader(word).memory_limit(1 << 20)), io::parse("(1,20000)"));
}

#[test]
fn the_fixed_limits_hold() {
    let deep = |open: &str| format!("G := {}", open.repeat(100_000));
    let texts = [
        "(1,268435457)",
        "(0,268435456)",
        "(1,99999999999999999999999)",
        "12 1 268435457 1",
        "PermutationGroup<268435457 | >",
        "Group(PermList([1..268435457]))",
        r#"{"degree": 268435457, "generators": []}"#,
        &deep("("),
        &deep("["),
        &deep("-"),
        &deep("Group("),
    ];
    for text in texts {
        assert!(matches!(io::parse(text), Err(Error::TooLarge(_))), "{text:.40}");
    }
}

fn assert_round_trips(record: &Record) {
    for format in WRITTEN {
        let mut text = Vec::new();
        io::write(&mut text, record, format).unwrap();
        let (back, mut expected) = (only(reader(text)).unwrap(), record.clone());
        if format == Format::MeatAxe {
            expected.generators.resize(record.generators.len().max(1), Perm::identity());
            expected.degree = record.degree.max(1);
        }
        assert_eq!((back.degree, &back.generators), (expected.degree, &expected.generators), "{format}");
        assert_eq!(back == expected, format == Format::Json || (record.name.is_none() && record.order.is_none()));
    }
}

#[test]
fn every_writer_round_trips() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    for degree in [0, 1, 2, 3, 4, 60, 1500, 12_000] {
        let mut shuffled = |moved: u32| {
            let mut images: Vec<u32> = (0..moved).collect();
            images.shuffle(&mut rng);
            Perm::from_images(images).unwrap()
        };
        let perms = [Perm::identity(), shuffled(degree / 3), shuffled(degree), shuffled(degree - degree / 4)];
        for count in 0..=perms.len() {
            let mut record = Record::new(perms[..count].to_vec());
            record.degree = degree as usize;
            assert_round_trips(&record);
            (record.name, record.order) = (Some("\"G\"\n".into()), Some(io::parse_order("7^40").unwrap()));
            assert_round_trips(&record);
        }
    }
}

#[test]
fn saving_is_atomic() {
    let folder = tempfile::tempdir().unwrap();
    let (path, zipped) = (folder.path().join("group.g"), folder.path().join("group.g.gz"));
    let record = io::parse("(1,2,3), (1,2)").unwrap();
    io::save(&path, &Record::new(Vec::new()), Format::Gap).unwrap();
    io::save(&path, &record, Format::Gap).unwrap();
    io::save(&zipped, &record, Format::Gap).unwrap();
    assert!(std::fs::read(&zipped).unwrap().starts_with(&[0x1F, 0x8B]));

    let mut narrow = record.clone();
    narrow.degree = 2;
    assert!(matches!(io::save(&path, &narrow, Format::Gap), Err(Error::InvalidArgument(_))));
    assert!(matches!(io::save(&path, &record, Format::Nauty), Err(Error::InvalidArgument(_))));
    for target in ["missing/group.g", ".", &"x".repeat(300)] {
        assert!(matches!(io::save(folder.path().join(target), &record, Format::Gap), Err(Error::Io { .. })));
    }
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 2);
    for path in [path, zipped] {
        assert_eq!(only(Reader::open(path).unwrap()), Ok(record.clone()));
    }
}

#[test]
fn failures_of_the_system_keep_their_kind() {
    use std::io::ErrorKind::{NotFound, WriteZero};
    let folder = tempfile::tempdir().unwrap();
    assert!(matches!(Reader::open(folder.path().join("missing")), Err(Error::Io { kind: NotFound, .. })));
    assert!(matches!(Reader::open(&folder).and_then(only), Err(Error::Io { .. })));
    let full = io::write(&mut &mut [0; 4][..], &Record::new(Vec::new()), Format::Gap);
    assert!(matches!(full, Err(Error::Io { kind: WriteZero, .. })));
}

/// Whatever the bytes, each item is a sound record or an error with a message.
fn assert_sound(bytes: &[u8]) {
    for format in SAMPLES.iter().map(|&(format, _)| Some(format)).chain([None]) {
        let reader = format.into_iter().fold(reader(bytes).memory_limit(1 << 18), Reader::format);
        for item in reader {
            match item {
                Ok(record) => record.generators.iter().for_each(|perm| {
                    assert!(perm.degree() <= record.degree && Perm::from_images(perm.images().to_vec()).is_ok());
                }),
                Err(failure) => assert!(failure.to_string().contains("input"), "{failure}"),
            }
        }
    }
}

#[test]
fn no_truncation_makes_a_reader_panic() {
    for (_, text) in SAMPLES {
        (0..text.len()).for_each(|end| assert_sound(&text.as_bytes()[..end]));
    }
}

/// Pieces that mean something to some reader.
fn token() -> impl Strategy<Value = Vec<u8>> {
    const WORDS: &str = "( ) [ ] { } < > , ; : := = * ^ / - ! | . .. \\ \" ' # /* */ 0 1 2 12 9999 268435456 \
        9223372036854775807 99999999999999999999 () (1,2) r G Group( Sym( Alt( PermList( Permutation( rec( gap> size= \
        function end for in do od def lambda ~ ` + @perm (* *) \"\"\" >>> Out[1]= Gen l Add( Cycles[ level";
    let words: Vec<_> = WORDS.split(' ').chain([" ", "\n", "\r", "\\\n", ""]).collect();
    prop_oneof![4 => select(words).prop_map(Vec::from), 1 => any::<u8>().prop_map(|byte| vec![byte])]
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_permutation_is_read_back_from_its_text(moved in prop_oneof![0..12u32, 0..300u32], tail in 0..5u32, seed: u64) {
        let mut images: Vec<u32> = (0..moved + tail).collect();
        images[..moved as usize].shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(seed));
        let perm = Perm::from_images(images)?;
        prop_assert_eq!(perm.to_string().parse::<Perm>()?, perm);
    }

    #[test]
    fn no_bytes_make_a_reader_panic(bytes: Vec<u8>) {
        assert_sound(&bytes);
    }

    #[test]
    fn no_tokens_make_a_reader_panic(tokens in prop::collection::vec(token(), 0..12)) {
        assert_sound(&tokens.concat());
    }

    #[test]
    fn no_mutation_makes_a_reader_panic(edits in prop::collection::vec((any::<Index>(), 0..3usize, token()), 1..4)) {
        for (_, text) in SAMPLES {
            let mut bytes = Vec::from(text);
            for (place, removed, token) in &edits {
                let start = place.index(bytes.len());
                bytes.splice(start..bytes.len().min(start + removed), token.iter().copied());
            }
            assert_sound(&bytes);
        }
    }
}

#[test]
fn a_group_is_read_from_a_file_that_holds_just_one() -> smallbase::Result<()> {
    use smallbase::{Error, Group};

    let file = tempfile::NamedTempFile::new().unwrap();
    let line = "{\"generators\": [\"(1,2,3)\", \"(1,2)\"]}\n";
    std::fs::write(&file, line).unwrap();
    assert_eq!(Group::read(&file)?.order()?, 6u32.into());
    std::fs::write(&file, line.repeat(2)).unwrap();
    assert!(matches!(Group::read(&file), Err(Error::InvalidArgument(cause)) if cause.ends_with("several")));
    Ok(())
}
