//! The objects that a group acts on, as options name them.

use std::path::Path;

use clap::Args;
use smallbase::{Graph, Object};

use super::failure::Outcome;
use super::input;
use super::options::Limits;
use super::sets::Lists;

// The objects that are made of points. A command puts them in a group `object`, of which it takes one.
#[derive(Args)]
pub struct Patterns {
    /// A set of points, as 1,2,3 or a file
    #[arg(long, value_name = "A", group = "object")]
    set: Option<String>,
    /// Sets that each keep their place, as '1,2;3,4' or a file
    #[arg(long, value_name = "SETS", group = "object")]
    tuple_of_sets: Option<String>,
    /// Sets that may be permuted, as '1,2;3,4' or a file
    #[arg(long, value_name = "SETS", group = "object")]
    set_of_sets: Option<String>,
    /// A number for each point, as 0,0,1,2 or a file
    #[arg(long, value_name = "COLORS", group = "object")]
    coloring: Option<String>,
    /// A graph in DIMACS, graph6, digraph6 or sparse6
    #[arg(long, value_name = "FILE", group = "object")]
    graph: Option<String>,
}

#[derive(Clone, Copy)]
pub enum Sort {
    Set,
    TupleOfSets,
    SetOfSets,
    Coloring,
    Graph,
    Element,
}

impl Patterns {
    /// The sort, the name of the option and its argument.
    pub fn given(self) -> Option<(Sort, &'static str, String)> {
        let options = [
            (Sort::Set, "--set", self.set),
            (Sort::TupleOfSets, "--tuple-of-sets", self.tuple_of_sets),
            (Sort::SetOfSets, "--set-of-sets", self.set_of_sets),
            (Sort::Coloring, "--coloring", self.coloring),
            (Sort::Graph, "--graph", self.graph),
        ];
        options.into_iter().find_map(|(sort, option, argument)| Some((sort, option, argument?)))
    }
}

impl Sort {
    /// The object, and for an element the first point of its text.
    pub fn read(self, option: &str, argument: &str, limits: &Limits) -> Outcome<(Object, Option<u32>)> {
        limits.start_threads()?;
        let lists = || Lists::of(option, argument, limits);
        let object = match self {
            Self::Set => Object::Set(lists()?.points()?),
            Self::TupleOfSets => Object::TupleOfSets(lists()?.sets()?),
            Self::SetOfSets => Object::SetOfSets(lists()?.sets()?),
            Self::Coloring => Object::Coloring(lists()?.numbers()?),
            Self::Graph => Object::Graph(Graph::read(Path::new(argument))?),
            Self::Element => {
                let (element, first_point) = input::element(option, argument, limits)?;
                return Ok((Object::Element(element), Some(first_point)));
            }
        };
        Ok((object, None))
    }
}
