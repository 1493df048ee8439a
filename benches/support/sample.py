"""A permutation group together with the answers that its construction implies."""

from collections.abc import Sequence
from dataclasses import dataclass

from .actions import Perm


@dataclass(frozen=True)
class Normal:
    """Generators of a normal subgroup, and the order of its centralizer in the whole group."""

    generators: Sequence[Perm]
    centralizer: int


@dataclass(frozen=True, kw_only=True)
class Sample:
    """Generators, and the orders of the group, its characteristic subgroups and its nonabelian composition factors."""

    generators: Sequence[Perm]
    order: int
    radical: int = 1
    fitting: int = 1
    center: int = 1
    factors: Sequence[int] = ()
    normal: Normal | None = None
