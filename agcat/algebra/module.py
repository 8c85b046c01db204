"""Free modules over F[x] of functions with a pole order, and their submodules that vanish somewhere."""

from dataclasses import dataclass

import numpy as np

from agcat.algebra.field import Array, Field


@dataclass(frozen=True, eq=False)
class Module:
    """A basis with one element for each residue of the pole order modulo that of x.

    The columns of `rows` and of `x` are first the coefficients of power series, `jets` of them
    at each of some points, and then values at further points.
    """

    field: Field
    rows: Array
    weights: Array
    x: Array
    jets: tuple[int, ...] = ()

    def vanishing(self, columns: int, kept: Array | None = None) -> tuple["Module", Array]:
        """The submodule that is zero in the first columns, with those columns dropped, and the
        pole order that each column removes (−1 for none). `kept` receives the elements removed."""
        from agcat.algebra import kernels

        field = self.field
        rows, weights = field.array(self.rows), self.weights.astype(np.int64)
        ends = np.cumsum((0, *self.jets))
        jets = np.column_stack([ends[:-1], ends[1:]])[np.diff(ends) > 0].astype(np.int64)
        removed = np.zeros(columns, np.int64)
        kept = np.zeros((0, 0), field.dtype) if kept is None else kept
        x = field.array(self.x)
        kernels.vanish(field.tables, rows, weights, x, jets, columns, removed, kept, np.zeros_like(x))
        return Module(field, rows[:, columns:], weights, x[columns:]), removed
