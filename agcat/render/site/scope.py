"""How much of a catalog the site shows."""

from dataclasses import dataclass

from sqlalchemy import select

from agcat.catalog.reference import best_known
from agcat.catalog.schema import codes
from agcat.catalog.store import Store

#: The grids of a field run at least, and at most, to these lengths.
SHORTEST, LONGEST = 64, 1024
#: The (n, k) cells of all fields together.
CELLS = 1_200_000
#: The rows of one table of a curve.
ROWS = 5000
#: The downloads of a curve, which have a row for each dimension, end at this one.
DIMENSION = 2**14
#: The terms of one list of numbers, such as the gaps.
TERMS = 200


@dataclass(frozen=True)
class Reach:
    """The grids over GF(q) end at ``length``; the longest stored code has length ``longest``."""

    q: int
    length: int
    longest: int

    @property
    def omitted(self) -> list[str]:
        if self.longest <= self.length:
            return []
        return [
            f"The grids over GF({self.q}) end at n = {self.length}, though stored codes reach n = "
            f"{self.longest}; `agcat best --field {self.q}` answers for any length."
        ]


def reaches(store: Store) -> list[Reach]:
    """Each field's grids run to its longest stored, Reed–Solomon or compared code within LONGEST.
    Where that makes too many cells, the longest grids are cut to one length."""
    stored: dict[int, list[int]] = {}
    for q, n in store.rows(select(codes.c.field, codes.c.n).distinct().order_by(codes.c.field)):
        stored.setdefault(q, []).append(n)
    wanted = {
        q: max(n for n in (SHORTEST, q + 1, *ns, *(key[1] for key in best_known(store, [q]))) if n <= LONGEST)
        for q, ns in stored.items()
    }
    cap = LONGEST
    while cap > 1 and sum(min(n, cap) * (min(n, cap) + 1) // 2 for n in wanted.values()) > CELLS:
        cap -= 1
    return [Reach(q, min(n, cap), max(stored[q])) for q, n in wanted.items()]
