"""Matrix groups over the integers modulo m, acting on rows from the right, and their orders."""

import math

import numpy as np

from .actions import Array, Perm, rank, relisting, tuples


def sl_order(dimension: int, p: int) -> int:
    return math.prod(p ** (i - 1) * (p**i - 1) for i in range(2, dimension + 1))


def gl_order(dimension: int, p: int) -> int:
    return (p - 1) * sl_order(dimension, p)


def psl_order(dimension: int, p: int) -> int:
    return sl_order(dimension, p) // math.gcd(dimension, p - 1)


def generating_unit(modulus: int) -> int:
    """The least generator of the units, for a modulus that is a small power of an odd prime."""
    units = [unit for unit in range(1, modulus) if math.gcd(unit, modulus) == 1]
    return next(unit for unit in units if len({pow(unit, k, modulus) for k in range(len(units))}) == len(units))


def reciprocals(p: int) -> Array:
    """The table of 1/x modulo a prime, with 0 at 0."""
    return np.array([0, *(pow(x, -1, p) for x in range(1, p))], dtype=np.int64)


def unit_matrix(dimension: int) -> Array:
    return np.identity(dimension, dtype=np.int64)


def elementary(dimension: int, row: int, column: int, entry: int) -> Array:
    """The unit matrix with one entry replaced."""
    matrix = unit_matrix(dimension)
    matrix[row, column] = entry
    return matrix


def sl_generators(dimension: int) -> list[Array]:
    """Transvections along a cycle of coordinates, which generate SL over the integers."""
    return [elementary(dimension, i, (i + 1) % dimension, 1) for i in range(dimension)]


def gl_generators(dimension: int, modulus: int) -> list[Array]:
    """The generators of SL, and last a diagonal matrix whose determinant generates the units."""
    return [*sl_generators(dimension), elementary(dimension, 0, 0, generating_unit(modulus))]


def on_vectors(matrix: Array, modulus: int) -> Perm:
    return rank(tuples(len(matrix), modulus) @ matrix, modulus)


def on_nonzero_vectors(matrix: Array, p: int) -> Perm:
    return on_vectors(matrix, p)[1:] - 1


def on_unimodular_vectors(matrix: Array, p: int, modulus: int) -> Perm:
    """The action on the vectors modulo a power of p that are not multiples of p."""
    vectors = tuples(len(matrix), modulus)
    vectors = vectors[(vectors % p).any(axis=1)]
    return relisting(rank(vectors, modulus), rank(vectors @ matrix, modulus))


def translations(dimension: int, p: int) -> list[Perm]:
    """The translations by the unit vectors."""
    return [rank(tuples(dimension, p) + step, p) for step in unit_matrix(dimension)]


def scaled(vectors: Array, p: int) -> Array:
    """The multiples of nonzero vectors whose first nonzero entry is 1."""
    vectors = vectors % p
    leading = np.take_along_axis(vectors, (vectors != 0).argmax(axis=1)[:, None], axis=1)
    return np.asarray(vectors * reciprocals(p)[leading] % p, dtype=np.int64)


def projective_points(dimension: int, p: int) -> Array:
    """One scaled vector for each line through the origin."""
    tails = [tuples(length, p) for length in range(1, dimension)]
    rows = [np.hstack([np.tile(unit_matrix(dimension - t.shape[1])[-1], (len(t), 1)), t]) for t in tails]
    return np.vstack([unit_matrix(dimension)[-1:], *rows])


def on_projective_points(matrix: Array, p: int) -> Perm:
    points = projective_points(len(matrix), p)
    return relisting(rank(points, p), rank(scaled(points @ matrix, p), p))
