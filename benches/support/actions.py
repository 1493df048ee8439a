"""Permutations as arrays of images from 0, and ways to make new actions from old ones."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.int64]
Perm = Array


def identity(degree: int) -> Perm:
    return np.arange(degree, dtype=np.int64)


def symmetric_generators(degree: int) -> list[Perm]:
    """A transposition and a full cycle."""
    points = identity(degree)
    return [np.where(points < 2, 1 - points, points), (points + 1) % degree]


def side_by_side(*parts: Perm) -> Perm:
    """The action on a disjoint union."""
    shifts = np.cumsum([0, *map(len, parts[:-1])])
    return np.concatenate([part + shift for part, shift in zip(parts, shifts, strict=True)])


def relisting(before: Array, after: Array) -> Perm:
    """The permutation of positions that takes the object with key `before[i]` to the one with key `after[i]`."""
    sources, targets = np.argsort(after), np.argsort(before)
    if not np.array_equal(after[sources], before[targets]):
        raise ValueError("the map does not permute the objects")
    images = np.empty_like(before)
    images[sources] = targets
    return images


def tuples(length: int, base: int) -> Array:
    """All rows of digits below `base`, in lexicographic order."""
    return np.indices((base,) * length, dtype=np.int64).reshape(length, -1).T


def rank(rows: Array, base: int) -> Array:
    """The positions in `tuples` of the rows, whose entries are taken modulo `base`."""
    return np.asarray(np.ravel_multi_index(tuple(rows.T), (base,) * rows.shape[1], mode="wrap"), dtype=np.int64)


def on_sets(perm: Perm, sets: Array) -> Perm:
    """The action on an invariant family of sets, each an ascending row."""
    return relisting(rank(sets, len(perm)), rank(np.sort(perm[sets]), len(perm)))


def in_coordinate(perm: Perm, coordinate: int, length: int) -> Perm:
    """The action on tuples that changes one coordinate."""
    rows = tuples(length, len(perm))
    rows[:, coordinate] = perm[rows[:, coordinate]]
    return rank(rows, len(perm))


def product_wreath(generators: Sequence[Perm], length: int) -> list[Perm]:
    """Generators of H wr Sym(length) on tuples, from generators of H."""
    base = len(generators[0])
    shuffles = [rank(tuples(length, base)[:, top], base) for top in symmetric_generators(length)]
    return [in_coordinate(perm, 0, length) for perm in generators] + shuffles
