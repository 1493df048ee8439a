//! Sifting many words at once, and comparing their residues with the identity.

pub(super) mod batch;
pub(super) mod clusters;
pub(super) mod flaws;
pub(super) mod formula;
pub(super) mod letter_pairs;
pub(super) mod residues;
