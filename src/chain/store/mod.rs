//! What a chain holds: labels, words in them, Schreier trees, and the tower of those trees.

pub(super) mod alphabet;
pub(super) mod reached;
pub(super) mod restriction;
pub(super) mod tower;
pub(super) mod tree;
pub(super) mod word;
