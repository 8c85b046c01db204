"""Bounds on the number of points of a curve, and what is provable of its gonality sequence."""

from math import isqrt

import numpy as np

from agcat.algebra.field import Array
from agcat.algebra.semigroup import NumericalSemigroup
from agcat.curves.curve import Curve


def point_bounds(q: int, semigroup: NumericalSemigroup) -> dict[str, int]:
    """Upper bounds on the number of rational points, Q included."""
    g, a, apery = semigroup.genus, semigroup.multiplicity, np.array(semigroup.apery_set)
    least = np.full(a, np.iinfo(np.int64).max)  # of qH* + H, in each residue
    for generator in semigroup.generators:
        np.minimum.at(least, (apery + q * generator) % a, apery + q * generator)
    return {
        "hasse_weil": q + 1 + isqrt(4 * g * g * q),
        "serre": q + 1 + g * isqrt(4 * q),
        "lewittes": q * a + 1,
        "geil_matsumoto": int(least.sum() - apery.sum()) // a + 1,
    }


def is_maximal(curve: Curve) -> bool:
    """Whether the curve has q + 1 + 2g√q points."""
    excess = curve.n - curve.field.order
    return excess >= 0 and excess**2 == 4 * curve.genus**2 * curve.field.order


def smooth_plane_degree(curve: Curve) -> int | None:
    """A plane model of degree d is smooth exactly when the genus is (d − 1)(d − 2)/2."""
    if len(curve.equations) == 1 and len(curve.equations[0].names) == 2:
        d = curve.equations[0].degree()
        if d > 2 and curve.genus == (d - 1) * (d - 2) // 2:
            return d
    return None


def gonality_bounds(curve: Curve) -> tuple[Array, Array]:
    """Lower and upper bounds on γ_1 … γ_(g+1). After these, γ_i = i − 1 + g."""
    g = curve.genus
    if d := smooth_plane_degree(curve):  # Pellikaan: the sequence is the semigroup ⟨d − 1, d⟩
        exact = NumericalSemigroup([d - 1, d]).below(2 * g + 1)
        return exact, exact
    i = np.arange(1, g + 2)
    second = -(-(curve.n + 1) // (curve.field.order + 1))  # a map of degree γ covers γ(q + 1) points at most
    lower = np.maximum(2 * (i - 1), second + i - 2)  # Clifford; and the sequence increases strictly
    # For i > g + 1 − γ_2, Riemann–Roch would turn a smaller degree into a pencil of degree below γ_2.
    lower = np.where(i > g + 1 - second, i - 2 + g, lower)
    lower[-1], lower[0] = 2 * g, 0
    upper = curve.semigroup.below(2 * g + 1)
    upper[1:-1] = np.minimum(upper[1:-1], i[1:-1] - 2 + g)  # a canonical divisor less a multiple of Q
    return lower, upper
