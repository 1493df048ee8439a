"""The families, and the parameter of each at each tier."""

import dataclasses
import itertools
from collections.abc import Callable

from . import classics, extensions, geometries
from .sample import Sample

MOST_GENERATORS = 200
# About 230 MB of text.
MOST_IMAGES = 33_000_000


def many_generators(p: int) -> Sample:
    """AGL(3,p) on up to 200 generators, which differ once they are mixed."""
    sample = classics.affine(3, p)
    count = min(MOST_GENERATORS, MOST_IMAGES // p**3)
    return dataclasses.replace(sample, generators=list(itertools.islice(itertools.cycle(sample.generators), count)))


# The parameters are in the order of the tiers xs, s, m and l.
PARAMETERS: dict[Callable[[int], Sample], tuple[int, int, int, int]] = {
    extensions.nonsplit: (5, 11, 17, 31),
    extensions.nonsplit_tower: (3, 4, 5, 6),
    extensions.tensor: (5, 11, 17, 31),
    extensions.extraspecial: (2, 4, 5, 6),
    extensions.subdirect: (13, 71, 223, 709),
    extensions.solvable: (5, 11, 17, 31),
    geometries.linked_orbits: (7, 17, 31, 71),
    geometries.psl2_pairs: (23, 139, 443, 1409),
    geometries.frobenius: (19, 101, 311, 1009),
    geometries.symplectic: (5, 11, 17, 31),
    geometries.unitary: (7, 23, 47, 103),
    many_generators: (7, 23, 47, 101),
    classics.psl2_line: (307, 10_007, 100_003, 1_000_003),
    classics.agl2: (17, 101, 317, 1009),
    classics.gl3: (7, 23, 47, 101),
    classics.polygon: (300, 10_000, 100_000, 1_000_000),
    classics.psl2_wreath: (7, 19, 47, 101),
    classics.five_subsets: (11, 19, 28, 44),
}
FAMILIES = {family.__name__: family for family in PARAMETERS}
