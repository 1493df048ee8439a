//! The commands and their help.

use std::path::PathBuf;

use clap::{Parser, ValueEnum};
use smallbase::Operation;

use super::action::ActionCall;
use super::bench::BenchCall;
use super::failure::{Failure, Outcome};
use super::make::MakeCall;
use super::options::{Call, QuotientCall, SubgroupCall, parse_point};
use super::search::Search;
use super::series::{Series, SeriesCall};

const EXAMPLES: &str = "\
A GROUP is a file, - for standard input, a name such as M24 or 'Wreath(S4,C3)', or cycles.
Several files hold the generators of one group. JSON Lines holds a group on each line.
Options and results count points from 1: where a file counts from 0, its point 0 is point 1.

Examples:
  smallbase analyze 'AGL(2,1009)'
  smallbase radical group.g --output radical.g
  smallbase centralizer group.g --of normal.g --verify
  smallbase stabilizer M24 --set 1,2,3,4
  smallbase order He.m1 He.m2 --error 1e-30
  smallbase composition groups.jsonl --json
  echo '(1,2,3,4), (1,2)' | smallbase pcore - --prime 2 --generators

Exit status: 0 answered, 2 bad call or bad input, 3 a limit was reached.";

/// The normal structure of permutation groups of huge degree and small base
#[derive(Parser)]
#[command(name = "smallbase", version, after_help = EXAMPLES, max_term_width = 110, defer = true)]
pub enum Command {
    /// Order, radical, Fitting subgroup, centre, p-cores, composition factors and the shape of a chief series
    #[command(after_help = "Example:\n  smallbase analyze 'AGL(2,1009)'")]
    Analyze(Call),
    /// The number of elements
    #[command(after_help = "Example:\n  smallbase order He.m1 He.m2 --verify")]
    Order(Call),
    /// Whether the group is cyclic, abelian, perfect, nilpotent, solvable, simple or regular, and how transitive
    Properties(Call),
    /// Whether a permutation lies in the group
    #[command(after_help = "Example:\n  smallbase contains A5 --element '(1,2,3)' --program")]
    Contains {
        /// Cycles, a list of images, or a file with one permutation. Its points count from 1, however GROUP counts,
        /// unless it holds a 0 or is in a format that counts from 0
        #[arg(long, value_name = "PERM")]
        element: String,
        /// Write the element as a straight-line program in the generators
        #[arg(long)]
        program: bool,
        #[command(flatten)]
        call: Call,
    },
    /// The largest solvable normal subgroup
    #[command(after_help = "Example:\n  smallbase radical 'AGL(3,5)' --output radical.g")]
    Radical(QuotientCall),
    /// The largest nilpotent normal subgroup
    Fitting(QuotientCall),
    /// The largest normal p-subgroup
    #[command(after_help = "Example:\n  smallbase pcore S4 --prime 2 --generators")]
    Pcore {
        /// The prime p
        #[arg(long, value_name = "P")]
        prime: u64,
        #[command(flatten)]
        call: QuotientCall,
    },
    /// The largest normal subgroup whose order has only the given primes
    #[command(after_help = "Example:\n  smallbase picore 'AGL(1,31)' --primes 3,31")]
    Picore {
        /// The primes, separated by commas
        #[arg(long, required = true, value_delimiter = ',')]
        primes: Vec<u64>,
        #[command(flatten)]
        call: SubgroupCall,
    },
    /// The elements that commute with all
    Center(QuotientCall),
    /// The last term of the upper central series
    Hypercenter(SubgroupCall),
    /// The product of the minimal normal subgroups
    Socle {
        /// Name the nonabelian minimal normal subgroups in JSON too
        #[arg(long)]
        factors: bool,
        #[command(flatten)]
        call: SubgroupCall,
    },
    /// The minimal normal subgroups, in families of those that are isomorphic as modules
    #[command(after_help = "Example:\n  smallbase minimal-normal 'Direct(C2,Direct(C2,A5))' --list 3")]
    MinimalNormal {
        /// Print generators of the first N members of each family
        #[arg(long, value_name = "N")]
        list: Option<usize>,
        #[command(flatten)]
        call: Call,
    },
    /// The product of the subnormal quasisimple subgroups
    Layer(SubgroupCall),
    /// The product of the Fitting subgroup and the layer
    GeneralizedFitting(SubgroupCall),
    /// The least normal subgroup with a quotient of the given kind
    #[command(after_help = "Example:\n  smallbase residual 'GL(2,9)' --kind elementary --prime 2")]
    Residual {
        /// Which residual
        #[arg(long)]
        kind: Residual,
        /// The prime, for --kind elementary and --kind p-group
        #[arg(long, value_name = "P")]
        prime: Option<u64>,
        #[command(flatten)]
        call: SubgroupCall,
    },
    /// A Sylow p-subgroup
    #[command(after_help = "Example:\n  smallbase sylow M24 --prime 2 --generators")]
    Sylow {
        /// The prime p
        #[arg(long, value_name = "P")]
        prime: u64,
        /// A p-subgroup that it must hold; repeat it for generators in several files
        #[arg(long, value_name = "H")]
        containing: Vec<PathBuf>,
        #[command(flatten)]
        call: SubgroupCall,
    },
    /// The largest normal subgroup that lies in a second group
    #[command(after_help = "Example:\n  smallbase core S4 --of '(1,2,3,4), (1,3)'")]
    Core {
        /// Any group; repeat it for generators in several files
        #[arg(long, required = true, value_name = "H")]
        of: Vec<PathBuf>,
        #[command(flatten)]
        call: SubgroupCall,
    },
    #[command(flatten)]
    Search(Search),
    /// The centralizer in the symmetric group on the same points
    SymmetricCentralizer(SubgroupCall),
    /// The least group that holds a second group and that this one normalizes
    #[command(after_help = "Example:\n  smallbase normal-closure S6 --of C3")]
    NormalClosure {
        /// The second group; repeat it for generators in several files
        #[arg(long, required = true, value_name = "H")]
        of: Vec<PathBuf>,
        #[command(flatten)]
        call: SubgroupCall,
    },
    /// The commutator subgroup of two groups
    #[command(after_help = "Example:\n  smallbase commutator A4 --with A4")]
    Commutator {
        /// The second group; repeat it for generators in several files
        #[arg(long, required = true, value_name = "H")]
        with: Vec<PathBuf>,
        #[command(flatten)]
        call: SubgroupCall,
    },
    /// Whether a second group is a subgroup of this one, equal to it, normal or subnormal in it
    #[command(after_help = "Example:\n  smallbase compare S4 --with A4")]
    Compare {
        /// The second group; repeat it for generators in several files
        #[arg(long, required = true, value_name = "H")]
        with: Vec<PathBuf>,
        #[command(flatten)]
        call: Call,
    },
    /// The quotient by the radical or by a p-core, as a permutation group
    #[command(after_help = "Example:\n  smallbase quotient 'AGL(2,7)' --output top.g")]
    Quotient {
        /// Divide by the p-core for this prime instead of the radical
        #[arg(long, value_name = "P")]
        prime: Option<u64>,
        #[command(flatten)]
        call: SubgroupCall,
    },
    /// The orders of the distinct terms of a series
    #[command(after_help = "Example:\n  smallbase series 'GL(2,3)' --kind derived")]
    Series {
        /// Which series
        #[arg(long)]
        kind: Series,
        #[command(flatten)]
        call: SeriesCall,
    },
    /// The factors of a composition series, from the top
    Composition(SeriesCall),
    /// The factors of a chief series, from the top
    Chief(SeriesCall),
    /// The prime powers that make up the largest abelian quotient
    AbelianInvariants(Call),
    /// Orbits, block systems, and the O'Nan-Scott type of a primitive group
    #[command(after_help = "Example:\n  smallbase blocks 'Wreath(S3,C4)' --list")]
    Blocks {
        /// List the points of the orbits and blocks
        #[arg(long)]
        list: bool,
        #[command(flatten)]
        call: Call,
    },
    /// The action on orbits or on blocks, with its kernel
    #[command(after_help = "Example:\n  smallbase action 'Wreath(S3,C4)' --block 1,2 --kernel --generators")]
    Action(ActionCall),
    /// The orbits of the stabilizer of a point on that point's orbit
    Suborbits {
        /// The point. It counts from 1, even where GROUP counts from 0
        #[arg(long, default_value = "1", value_parser = parse_point)]
        point: u32,
        /// List the points of the suborbits
        #[arg(long)]
        list: bool,
        #[command(flatten)]
        call: Call,
    },
    /// Measure how often the Monte Carlo answer differs from the proved one
    #[command(after_help = "Example:\n  smallbase error-rate 'Wreath(S4,S5)' --trials 1000 --error 0.25")]
    ErrorRate {
        /// The question that each trial asks
        #[arg(long, default_value = "radical")]
        operation: Trial,
        /// The prime, for --operation pcore
        #[arg(long, value_name = "P")]
        prime: Option<u64>,
        /// The number of independent runs
        #[arg(long, value_name = "N", default_value_t = 1000)]
        trials: u64,
        #[command(flatten)]
        call: Call,
    },
    /// Write the generators of a named group
    #[command(after_help = "Example:\n  smallbase make 'PSL(2,1009)' --output psl.g.gz")]
    Make(MakeCall),
    /// Analyze the groups of a dataset, check the answers, and print time and memory
    #[command(
        after_help = "Example:\n  smallbase bench --max-degree 200000 --csv\n\nA wrong answer gives exit status 1."
    )]
    Bench(BenchCall),
    /// Print a script that completes commands and options in a shell
    #[command(after_help = "Example:\n  source <(smallbase completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Residual {
    /// The quotient is solvable
    Perfect,
    /// The quotient is an elementary abelian p-group
    Elementary,
    /// The quotient is a p-group
    PGroup,
    /// The quotient is a product of groups of prime order
    AbelianSemisimple,
    /// The quotient is a product of simple groups
    Semisimple,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Trial {
    Order,
    Radical,
    Fitting,
    Pcore,
    Center,
    Socle,
    Derived,
}

impl Trial {
    pub fn with_prime(self, prime: Option<u64>) -> Outcome<Operation> {
        Ok(match (self, prime) {
            (Self::Order, None) => Operation::Order,
            (Self::Radical, None) => Operation::Radical,
            (Self::Fitting, None) => Operation::Fitting,
            (Self::Pcore, Some(prime)) => Operation::PCore(prime),
            (Self::Center, None) => Operation::Center,
            (Self::Socle, None) => Operation::Socle,
            (Self::Derived, None) => Operation::Derived,
            _ => return Err(Failure::bad_call("--prime goes with --operation pcore, and with no other operation")),
        })
    }
}
