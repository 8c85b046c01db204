"""Chains of codes on which the functions with a pole only at Q act.

A chain is a basis b_1 … b_n of F^n with increasing integer weights, such that a function of pole
order a takes a vector of weight m to weight at most m + a, and exactly m + a if that is a weight.
Multiplying by the generator of least order keeps leading coefficients. One-point codes, codes of
other divisors and the duals of both are all chains, so one bound and one decoder serve them all.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from bisect import bisect_right
from functools import cached_property

import numpy as np

from agcat import limits
from agcat.algebra import linear
from agcat.algebra.field import Array
from agcat.algebra.polynomial import monomial_values
from agcat.algebra.semigroup import factorizations, shift_counts
from agcat.curves.curve import Curve


class Chain(ABC):
    def __init__(self, curve: Curve, values: Array, weights: Array) -> None:
        self.curve, self.field, self.semigroup = curve, curve.field, curve.semigroup
        #: The generators' values at the points of this chain.
        self.values = values
        self.weights, self.n = weights, len(weights)

    @abstractmethod
    def _rows(self, indices: Array) -> Array: ...

    def rows(self, indices: Array) -> Array:
        """Basis vectors, counted from 0."""
        limits.require_matrix(len(indices), self.n)
        return self._rows(indices)

    @property
    def basis(self) -> Array:
        return self.rows(np.arange(self.n))

    def monomials(self, orders: Array, points: Array | slice = slice(None)) -> Array:
        """The values of the chosen monomials with these pole orders."""
        return monomial_values(self.field, self.values[:, points], factorizations(self.semigroup, orders))

    @cached_property
    def counts(self) -> Array:
        """#Λ*: a word whose last basis vector is the i-th has at least counts[i] non-zero entries."""
        return shift_counts(self.semigroup, self.weights)

    def dimension(self, weight: int) -> int:
        """How many weights are at most this one."""
        return bisect_right(self.weights, weight, key=int)

    @cached_property
    def dual(self) -> Chain:
        """The dual basis, in reverse. Its counts are the #N* in reverse."""
        return _Dual(self)

    @property
    def partner(self) -> Chain:
        """A chain whose j-th code is the dual of the (n − j)-th code of this one; cheaper than `dual`
        where the chain is isometry-dual."""
        return self.dual


class _Dual(Chain):
    def __init__(self, primal: Chain) -> None:
        super().__init__(primal.curve, primal.values, -primal.weights[::-1])
        self.dual = primal

    @cached_property
    def _matrix(self) -> Array:
        return linear.inverse(self.field, self.dual.basis).T[::-1]

    def _rows(self, indices: Array) -> Array:
        return self.field.array(self._matrix[indices])


class Twisted(Chain):
    """The chain x * b_1, …, x * b_n for the isometry vector x of an isometry-dual chain."""

    def __init__(self, original: Chain, vector: Array) -> None:
        super().__init__(original.curve, original.values, original.weights)
        self._original, self._vector = original, vector

    def _rows(self, indices: Array) -> Array:
        rows = self._original.rows(indices)
        for row in rows if (self._vector != 1).any() else ():
            row[:] = self.field.multiply(row, self._vector)
        return rows

    @property
    def partner(self) -> Chain:
        return self._original
