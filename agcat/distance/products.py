"""Light words as products of linear factors in the generators.

For the basis monomial ∏ f_j^(e_j), take e_j factors f_j − c. The product has that monomial as its
leading term, and its other terms divide it, so it lies in every one-point and improved code that
has the monomial. The roots c are chosen greedily to kill the most points, those of the first
generator last; on Hermitian and norm-trace curves that meets #Λ* everywhere.
"""

import numpy as np

from agcat.algebra.field import Array
from agcat.algebra.semigroup import factorizations
from agcat.codes.onepoint import OnePointChain
from agcat.distance import witness


class Products:
    def __init__(self, chain: OnePointChain) -> None:
        semigroup, q, x = chain.semigroup, chain.field.order, chain.values[0]
        self._chain = chain
        self._powers = factorizations(semigroup, chain.weights)[:, 0]
        self._bases = chain.weights - self._powers * semigroup.multiplicity
        self._roots: dict[int, dict[int, Array]] = {}
        self._texts: dict[int, str] = {}
        #: The weight of the product for each row of the chain.
        self.weights = np.zeros(chain.n, np.int64)
        alive = {0: np.ones(chain.n, bool)}
        bases = np.unique(self._bases)
        for base, exponents in zip(bases.tolist(), factorizations(semigroup, bases), strict=True):
            roots: dict[int, Array] = {}
            if base:
                j = int(np.flatnonzero(exponents)[0])
                order, values = semigroup.generators[j], chain.values[j]
                roots, before = dict(self._roots[base - order]), alive[base - order]
                # Among the largest fibres, the one that lies most over values of x that are already hit.
                overlap = np.bincount(values[before], np.bincount(x[~before], minlength=q)[x[before]], q)
                root = np.lexsort((-overlap, -np.bincount(values[before], minlength=q)))[0]
                roots[order] = np.append(roots.get(order, np.zeros(0, np.int64)), root)
                alive[base] = before & (values != root)
            sizes = np.bincount(x[alive[base]], minlength=q)
            roots[semigroup.multiplicity] = np.argsort(-sizes, kind="stable")
            self._roots[base] = roots
            left = sizes.sum() - np.append(0, np.cumsum(sizes[roots[semigroup.multiplicity]]))
            self.weights[self._bases == base] = left[self._powers[self._bases == base]]

    def text(self, row: int) -> str:
        if row not in self._texts:
            roots, a = self._roots[int(self._bases[row])], self._chain.semigroup.multiplicity
            self._texts[row] = witness.of_product({**roots, a: roots[a][: self._powers[row]]})
        return self._texts[row]
