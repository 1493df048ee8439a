//! The commands that search, or that do so when they are asked to.

use std::path::PathBuf;

use clap::{ArgGroup, Args, Subcommand};
use smallbase::{Error, Group, Object, Perm};

use super::action::{braces, from_one};
use super::batch::Batch;
use super::console::Console;
use super::failure::{Failure, Outcome};
use super::job::Job;
use super::objects::{Patterns, Sort};
use super::options::{Call, SubgroupCall, parse_point};
use super::sets::Lists;
use super::{input, origins};

#[derive(Subcommand)]
#[command(defer = true)]
pub enum Search {
    /// The elements that fix each of some points, or a search for those that keep a set, a colouring or a graph
    #[command(
        group = ArgGroup::new("object").required(true),
        after_help = "Examples:\n  smallbase stabilizer M24 --points 1,2,3\n  smallbase stabilizer M24 --set 1,2,3\n  \
                      smallbase stabilizer S10 --graph petersen.g6"
    )]
    Stabilizer {
        /// Points separated by commas. They count from 1, even where GROUP counts from 0
        #[arg(long, value_delimiter = ',', value_parser = parse_point, group = "object")]
        points: Vec<u32>,
        #[command(flatten)]
        patterns: Patterns,
        #[command(flatten)]
        call: SubgroupCall,
    },
    /// The centralizer of a group that this one normalizes, or a search for that of any group
    #[command(after_help = "Examples:\n  smallbase centralizer group.g --of normal.g\n  \
                            smallbase centralizer S6 --of '(1,2)(3,4)' --search")]
    Centralizer {
        /// The group or element; repeat it for generators in several files
        #[arg(long, required = true, value_name = "N")]
        of: Vec<PathBuf>,
        /// Take any group, and search where this one does not normalize it. That can take exponential time
        #[arg(long)]
        search: bool,
        /// Centralize it in the quotient by this normalized group, and give the preimage
        #[arg(long, value_name = "K", conflicts_with = "search")]
        modulo: Vec<PathBuf>,
        #[command(flatten)]
        call: SubgroupCall,
    },
    /// The intersection of two groups where one normalizes the other or is subnormal in their join, or a search for any
    #[command(after_help = "Example:\n  smallbase intersection C4 --with A4")]
    Intersection {
        /// The second group; repeat it for generators in several files
        #[arg(long, required = true, value_name = "H")]
        with: Vec<PathBuf>,
        /// Take any two groups, and search where that is needed. That can take exponential time
        #[arg(long)]
        search: bool,
        #[command(flatten)]
        call: SubgroupCall,
    },
    /// Search for the elements that conjugate a second group to itself
    #[command(after_help = "Example:\n  smallbase normalizer S11 --of C11")]
    Normalizer {
        /// The second group; repeat it for generators in several files
        #[arg(long, required = true, value_name = "H")]
        of: Vec<PathBuf>,
        /// H is a Sylow subgroup of a normal subgroup: take the method for those
        #[arg(long)]
        sylow: bool,
        #[command(flatten)]
        call: SubgroupCall,
    },
    /// Search for an element that maps or conjugates one object to another
    #[command(after_help = "Examples:\n  smallbase transporter M24 --set 1,2,3 --to 4,5,6\n  \
                            smallbase transporter A5 --element '(1,2,3)' --to '(1,3,2)'")]
    Transporter(TransporterCall),
    /// Search for an element of both right cosets Gx and Hy
    #[command(after_help = "Example:\n  smallbase common-element A4 --element '(1,2)' --with '(3,4)' --other '()'")]
    CommonElement {
        /// The element x: cycles, a list of images, or a file with one permutation
        #[arg(long, value_name = "PERM")]
        element: String,
        /// The group H; repeat it for generators in several files
        #[arg(long, required = true, value_name = "H")]
        with: Vec<PathBuf>,
        /// The element y, given like x
        #[arg(long, value_name = "PERM")]
        other: String,
        #[command(flatten)]
        call: Call,
    },
    /// Search for the least image of a set, which is the same for all sets in one orbit
    #[command(after_help = "Example:\n  smallbase least-image M24 --set 3,5,8,13,21,24")]
    LeastImage {
        /// The points, as 1,2,3 or a file
        #[arg(long, value_name = "A")]
        set: String,
        #[command(flatten)]
        call: Call,
    },
    /// Search for the least element of the double coset GxH, by its list of images
    #[command(after_help = "Example:\n  smallbase least-element C4 --element '(1,4)' --with '(2,3)'")]
    LeastElement {
        /// The element x: cycles, a list of images, or a file with one permutation
        #[arg(long, value_name = "PERM")]
        element: String,
        /// The group H; repeat it for generators in several files [default: the trivial group]
        #[arg(long, value_name = "H")]
        with: Vec<PathBuf>,
        #[command(flatten)]
        call: Call,
    },
}

#[derive(Args)]
#[command(group = ArgGroup::new("object").required(true))]
pub struct TransporterCall {
    #[command(flatten)]
    patterns: Patterns,
    /// A permutation to conjugate: cycles, a list of images, or a file
    #[arg(long, value_name = "PERM", group = "object")]
    element: Option<String>,
    /// A group to conjugate; repeat it for generators in several files
    #[arg(long, value_name = "H", group = "object")]
    subgroup: Vec<PathBuf>,
    /// The second object, given like the first
    #[arg(long, required = true, value_name = "OBJECT")]
    to: Vec<String>,
    /// Conjugate the P-subgroup H into the Sylow P-subgroup of --to, by the method for those
    #[arg(long, value_name = "P")]
    sylow: Option<u64>,
    #[command(flatten)]
    call: Call,
}

/// Names the flag in the refusal of a call that does not search.
fn offering_search(error: Error) -> Failure {
    let is_refusal = matches!(error, Error::NotNormal { .. } | Error::InvalidArgument(_));
    let failure = Failure::from(error);
    if is_refusal { Failure::bad_call(format!("{}; --search takes any group", failure.message)) } else { failure }
}

pub fn run(command: Search, console: &Console) -> Outcome<u8> {
    type OfPair = fn(&Group, &Group) -> smallbase::Result<Group>;
    let of_pair = |call, second, find: OfPair, failure: fn(Error) -> Failure| {
        let answer = |job: &mut Job| job.subgroup(&find(&job.group(), &job.second()).map_err(failure)?);
        Batch::for_subgroups(call, console).paired_with(second).run(&answer)
    };
    match command {
        Search::Stabilizer { points, patterns, call } => {
            let read = |(sort, option, argument): (Sort, _, String)| sort.read(option, &argument, &call.call.limits);
            let object = patterns.given().map(read).transpose()?;
            Batch::for_subgroups(call, console).run(&|job| match &object {
                Some((object, _)) => job.subgroup(&job.group().search_stabilizer(object)?),
                None => job.subgroup(&job.group().pointwise_stabilizer(&points)?),
            })
        }
        Search::Centralizer { of, modulo, call, .. } if !modulo.is_empty() => {
            let batch = Batch::for_subgroups(call, console).paired_with(of).paired_with(modulo);
            batch.run(&|job| job.subgroup(&job.group().centralizer_modulo(&job.second(), &job.third())?))
        }
        Search::Centralizer { of, search: true, call, .. } => of_pair(call, of, Group::search_centralizer, Into::into),
        Search::Centralizer { of, call, .. } => of_pair(call, of, Group::centralizer, offering_search),
        Search::Intersection { with, search: true, call } => {
            of_pair(call, with, Group::search_intersection, Into::into)
        }
        Search::Intersection { with, call, .. } => of_pair(call, with, Group::intersection, offering_search),
        Search::Normalizer { of, sylow: true, call } => of_pair(call, of, Group::sylow_normalizer, Into::into),
        Search::Normalizer { of, call, .. } => of_pair(call, of, Group::search_normalizer, Into::into),
        Search::Transporter(call) => transporter(call, console),
        Search::CommonElement { element, with, other, call } => {
            let x = input::element("--element", &element, &call.limits)?;
            let y = input::element("--other", &other, &call.limits)?;
            Batch::new(call, console).paired_with(with).run(&|job| {
                job.rests_on_all()?;
                let found = job.group().search_common_element(&x.0, &job.second(), &y.0)?;
                put_found(job, "common element", found);
                origins::put_element(&mut job.report, "element", x.1);
                origins::put_element(&mut job.report, "other", y.1);
                Ok(())
            })
        }
        Search::LeastImage { set, call } => {
            let set = Lists::of("--set", &set, &call.limits)?.points()?;
            Batch::new(call, console).run(&|job| least_image(job, &set))
        }
        Search::LeastElement { element, with, call } => {
            let (element, first_point) = input::element("--element", &element, &call.limits)?;
            Batch::new(call, console).paired_with(with).run(&|job| {
                let least = job.group().search_least_in_double_coset(&element, &job.second())?;
                job.report.put("element", "least element", least.to_string());
                origins::put_element(&mut job.report, "element", first_point);
                job.rests_on_all()
            })
        }
    }
}

fn transporter(call: TransporterCall, console: &Console) -> Outcome<u8> {
    let TransporterCall { patterns, element, subgroup, to, sylow, call } = call;
    let element = element.map(|argument| (Sort::Element, "--element", argument));
    let Some((sort, option, argument)) = patterns.given().or(element) else {
        let batch = Batch::new(call, console).paired_with(subgroup).paired_with(to.iter().map(Into::into).collect());
        return batch.run(&|job| conjugate_groups(job, sylow));
    };
    let ([to], None) = (&to[..], sylow) else {
        return Err(Failure::bad_call(format!("--sylow and a second --to go with --subgroup, not with {option}")));
    };
    let (from, to) = (sort.read(option, &argument, &call.limits)?, sort.read("--to", to, &call.limits)?);
    Batch::new(call, console).run(&|job| {
        let found = job.group().search_transporter(&from.0, &to.0)?;
        put_found(job, "transporter", found);
        for (option, first_point) in [("element", from.1), ("to", to.1)] {
            first_point.into_iter().for_each(|first| origins::put_element(&mut job.report, option, first));
        }
        Ok(())
    })
}

fn conjugate_groups(job: &mut Job, sylow: Option<u64>) -> Outcome {
    let (from, to) = (job.second(), job.third());
    // Sylow subgroups are proved inside the group, and the order of a cyclic group is that of its generator.
    let is_cyclic = |group: &Group| Ok::<_, Error>(group.generators()?.iter().filter(|g| !g.is_identity()).count() < 2);
    if sylow.is_none() && !(is_cyclic(&from)? && is_cyclic(&to)?) {
        // Before the search, which then uses the chains that this has built.
        job.rests_on_all()?;
    }
    let found = match sylow {
        Some(prime) => Some(job.group().sylow_conjugator(prime, &from, &to)?),
        None => job.group().search_transporter(&Object::Subgroup(from), &Object::Subgroup(to))?,
    };
    put_found(job, "transporter", found);
    Ok(())
}

fn put_found(job: &mut Job, label: &str, element: Option<Perm>) {
    let cycles = element.map(|element| element.to_string());
    job.report.flag("exists", cycles.is_some());
    cycles.iter().for_each(|cycles| job.report.row(label, cycles));
    job.report.field("element", cycles);
}

fn least_image(job: &mut Job, set: &[u32]) -> Outcome {
    let (image, element) = job.group().search_least_image(set)?;
    let image = from_one(&image);
    job.report.row("least image", braces(&image));
    job.report.field("image", image);
    job.report.put("element", "element", element.to_string());
    Ok(())
}
