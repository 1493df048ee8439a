"""The groups that come to mind first. Each p is a prime from 5 on."""

import itertools
import math

import numpy as np

from . import actions, matrices
from .actions import Perm
from .matrices import gl_order, psl_order
from .sample import Normal, Sample


def line_generators(p: int) -> list[Perm]:
    """Generators of PSL(2,p) on p + 1 points."""
    return [matrices.on_projective_points(matrix, p) for matrix in matrices.sl_generators(2)]


def affine(dimension: int, p: int) -> Sample:
    """AGL(dimension,p), with its translations."""
    shifts, size = matrices.translations(dimension, p), p**dimension
    return Sample(
        generators=[shifts[0], *(matrices.on_vectors(m, p) for m in matrices.gl_generators(dimension, p))],
        order=size * gl_order(dimension, p),
        radical=size * (p - 1),
        fitting=size,
        factors=[psl_order(dimension, p)],
        normal=Normal(shifts, centralizer=size),
    )


def psl2_line(p: int) -> Sample:
    """PSL(2,p) on the projective line."""
    return Sample(generators=line_generators(p), order=psl_order(2, p), factors=[psl_order(2, p)])


def agl2(p: int) -> Sample:
    """AGL(2,p) on the plane."""
    return affine(2, p)


def gl3(p: int) -> Sample:
    """GL(3,p) on nonzero vectors, with SL(3,p)."""
    generators = [matrices.on_nonzero_vectors(matrix, p) for matrix in matrices.gl_generators(3, p)]
    return Sample(
        generators=generators,
        order=gl_order(3, p),
        radical=p - 1,
        fitting=p - 1,
        center=p - 1,
        factors=[psl_order(3, p)],
        normal=Normal(generators[:-1], centralizer=p - 1),
    )


def polygon(n: int) -> Sample:
    """The dihedral group of an n-gon, with its rotations; n is even and no power of 2."""
    corners = actions.identity(n)
    rotation = (corners + 1) % n
    return Sample(
        generators=[rotation, corners[::-1]],
        order=2 * n,
        radical=2 * n,
        fitting=n,
        center=2,
        normal=Normal([rotation], centralizer=n),
    )


def psl2_wreath(p: int) -> Sample:
    """PSL(2,p) wr Sym(3) in product action, with its socle."""
    line, simple = line_generators(p), psl_order(2, p)
    socle = [actions.in_coordinate(perm, coordinate, 3) for coordinate in range(3) for perm in line]
    return Sample(
        generators=actions.product_wreath(line, 3),
        order=6 * simple**3,
        factors=[simple] * 3,
        normal=Normal(socle, centralizer=1),
    )


def five_subsets(k: int) -> Sample:
    """Sym(k) on subsets of five points."""
    sets = np.array(list(itertools.combinations(range(k), 5)))
    return Sample(
        generators=[actions.on_sets(perm, sets) for perm in actions.symmetric_generators(k)],
        order=math.factorial(k),
        factors=[math.factorial(k) // 2],
    )
