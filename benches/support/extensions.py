"""Groups that are glued from smaller ones: nonsplit extensions, central, subdirect and wreath products.

Each p is a prime from 5 on.
"""

import numpy as np

from . import actions, matrices
from .matrices import gl_order, psl_order, sl_order
from .sample import Normal, Sample


def nonsplit(p: int) -> Sample:
    """GL(2,Z/p^2), a nonsplit extension p^4.GL(2,p), on unimodular vectors, with the kernel of reduction."""
    modulus = p * p
    kernel = [matrices.elementary(2, i, j, p + (i == j)) for i in range(2) for j in range(2)]
    scalar_mod_p = p**4 * (p - 1)
    return Sample(
        generators=[matrices.on_unimodular_vectors(m, p, modulus) for m in matrices.gl_generators(2, modulus)],
        order=p**4 * gl_order(2, p),
        radical=scalar_mod_p,
        fitting=scalar_mod_p,
        center=p * (p - 1),
        factors=[psl_order(2, p)],
        normal=Normal([matrices.on_unimodular_vectors(m, p, modulus) for m in kernel], centralizer=scalar_mod_p),
    )


def nonsplit_tower(k: int) -> Sample:
    """SL(2,Z/3^k) on unimodular vectors: solvable, with a 3-core of k - 1 layers; k is at least 2."""
    core = 27 ** (k - 1)
    return Sample(
        generators=[matrices.on_unimodular_vectors(matrix, 3, 3**k) for matrix in matrices.sl_generators(2)],
        order=24 * core,
        radical=24 * core,
        fitting=2 * core,
        center=2,
    )


def tensor(p: int) -> Sample:
    """The central product of two copies of GL(2,p) on nonzero tensors, with one SL(2,p)."""
    one, factor = matrices.unit_matrix(2), matrices.gl_generators(2, p)
    left = [matrices.on_nonzero_vectors(np.kron(matrix, one), p) for matrix in factor]
    right = [matrices.on_nonzero_vectors(np.kron(one, matrix), p) for matrix in factor]
    return Sample(
        generators=left + right,
        order=gl_order(2, p) * sl_order(2, p),
        radical=p - 1,
        fitting=p - 1,
        center=p - 1,
        factors=[psl_order(2, p)] * 2,
        normal=Normal(left[:-1], centralizer=gl_order(2, p)),
    )


def extraspecial(m: int) -> Sample:
    """7^(1+2m) as the maps (x, z) -> (x + a, z + b.x + c), with the maximal abelian subgroup a = 0."""
    *shifts, central = matrices.translations(m + 1, 7)
    shears = [matrices.on_vectors(matrices.elementary(m + 1, i, m, 1), 7) for i in range(m)]
    order = 7 ** (2 * m + 1)
    return Sample(
        generators=shifts + shears,
        order=order,
        radical=order,
        fitting=order,
        center=7,
        normal=Normal([*shears, central], centralizer=7 ** (m + 1)),
    )


def subdirect(p: int) -> Sample:
    """The pairs in AGL(2,p) x GL(2,p) with equal determinants, on two orbits, with the second SL(2,p)."""
    *special, diagonal = matrices.gl_generators(2, p)
    on_plane = [matrices.translations(2, p)[0], *(matrices.on_vectors(matrix, p) for matrix in special)]
    first = [actions.side_by_side(perm, actions.identity(p * p - 1)) for perm in on_plane]
    second = [actions.side_by_side(actions.identity(p * p), matrices.on_nonzero_vectors(m, p)) for m in special]
    link = actions.side_by_side(matrices.on_vectors(diagonal, p), matrices.on_nonzero_vectors(diagonal, p))
    return Sample(
        generators=[*first, *second, link],
        order=p * p * gl_order(2, p) * sl_order(2, p),
        # Above the translations lie the pairs of scalars with equal squares.
        radical=p * p * 2 * (p - 1),
        fitting=p * p * 2,
        center=2,
        factors=[psl_order(2, p)] * 2,
        normal=Normal(second, centralizer=p * p * gl_order(2, p)),
    )


def solvable(p: int) -> Sample:
    """AGL(1,p) wr Sym(4) in product action, of Fitting height at least 4, with its translations."""
    line = actions.identity(p)
    order = 24 * (p * (p - 1)) ** 4
    return Sample(
        generators=actions.product_wreath([(line + 1) % p, line * matrices.generating_unit(p) % p], 4),
        order=order,
        radical=order,
        fitting=p**4,
        normal=Normal(matrices.translations(4, p), centralizer=p**4),
    )
