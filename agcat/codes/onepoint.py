"""The chain of one-point codes C(D, mQ): its dimension set and its isometry-dual vector."""

from functools import cached_property

import numpy as np

from agcat import limits
from agcat.algebra import linear
from agcat.algebra.field import Array
from agcat.algebra.module import Module
from agcat.codes.chain import Chain, Twisted
from agcat.curves.curve import Curve
from agcat.curves.premise import monomials


def interpolate(curve: Curve, newton: Array | None = None) -> Array:
    """For each point in turn, the least pole order of a function that is zero at the earlier points and
    not there. Together they are M, in O(v₂·n²) operations. `newton` receives the functions' values."""
    limits.require(curve.n, limits.SQUARE_LENGTH, f"the length of {curve.label}, which is not a Castle curve,")
    apery = np.array(curve.semigroup.apery_set)
    return Module(curve.field, monomials(curve, apery), apery, curve.values[0]).vanishing(curve.n, newton)[1]


def dimension_set(curve: Curve) -> Array:
    """M, the pole orders at which the code grows. On a Castle curve it is H minus n + H."""
    if not curve.castle:
        return np.sort(interpolate(curve))
    orders = curve.semigroup.below(curve.n + 2 * curve.genus)
    return orders[~curve.semigroup.contains(orders - curve.n)]


class OnePointChain(Chain):
    def __init__(self, curve: Curve) -> None:
        super().__init__(curve, curve.values, dimension_set(curve))

    def _rows(self, indices: Array) -> Array:
        return self.monomials(self.weights[indices])

    @cached_property
    def isometry(self) -> Array | None:
        """The x with dual(C_k) = x * C_(n−k) for all k, scaled to start with 1, if there is one.

        It is orthogonal to C_(n−1), which fixes it up to a scalar.
        """
        m, n = self.weights, self.n
        if n > 2 * self.curve.genus + 2 and m[-1] != n + 2 * self.curve.genus - 1:
            return None  # Geil, Munuera, Ruano and Torres: then n + 2g − 1 is in M
        x = self._orthogonal_by_fibres() if self.curve.castle else self._orthogonal()
        if not x.all():
            return None
        # (b_i * b_j)·x must vanish for i + j ≤ n, and does where m_i + m_j < m_n.
        for i in np.flatnonzero(m[:-1] + m[-2::-1] >= m[-1]) if n > 1 else ():
            others = self.rows(np.flatnonzero(m[: n - 1 - i] + m[i] >= m[-1]))
            if linear.matmul(self.field, self.field.multiply(self.rows(np.array([i])), x), others.T).any():
                return None
        return self.field.divide(x, x[0])

    def _orthogonal(self) -> Array:
        field = self.field
        newton = np.zeros((self.n, self.n), field.dtype)  # triangular
        top = int(interpolate(self.curve, newton).argmax())
        x = np.zeros(self.n, field.dtype)
        x[top] = 1
        for i in reversed(range(top)):
            rest = field.sum(field.multiply(newton[i, i + 1 :], x[i + 1 :]))
            x[i] = field.divide(field.negative(rest), newton[i, i])
        return x

    def _orthogonal_by_fibres(self) -> Array:
        """On a Castle curve the basis is f^i·y_j for i < q and y_j of the Apéry set. So on each fibre
        of f, x is orthogonal to every y_j but the last, and has product 1 with that."""
        field, a = self.field, self.semigroup.multiplicity
        fibres = np.argsort(self.values[0], kind="stable").reshape(field.order, a)
        x, last = np.zeros(self.n, field.dtype), np.eye(1, a, a - 1, field.dtype)
        for block in np.array_split(fibres, min(len(fibres), 1 + a * self.n // 2**22)):
            y = self.monomials(np.array(self.semigroup.apery_set), block.ravel()).reshape(a, len(block), a).T
            sums = field.sum(y)
            constant = ~sums[:, :-1].any(axis=1)
            x[block[constant]] = field.power(sums[constant, -1:], -1)
            for i in np.flatnonzero(~constant):
                x[block[i]] = linear.coordinates(field, y[:, i], last)[0]
        return x

    @cached_property
    def partner(self) -> Chain:
        return self.dual if self.isometry is None else Twisted(self, self.isometry)
