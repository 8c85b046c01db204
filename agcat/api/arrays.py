"""Between galois arrays and the plain integer arrays on which agcat computes."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING, cast

import numpy as np
from numpy.typing import ArrayLike

from agcat.algebra.field import Array, Field, finite_field
from agcat.errors import AgcatError

if TYPE_CHECKING:
    from galois import FieldArray


@cache
def galois_field(field: Field) -> type[FieldArray]:
    import galois

    return galois.GF(field.order)


def to_galois(field: Field, array: Array) -> FieldArray:
    return cast("FieldArray", array.view(galois_field(field)))


def field_of(array: ArrayLike, name: str) -> Field:
    import galois

    if not isinstance(array, galois.FieldArray):
        raise AgcatError(f"{name} must be a galois array, which knows its field; write galois.GF(q)({name}).")
    return finite_field(type(array).order)


def from_galois(
    field: Field, array: ArrayLike, name: str, dimensions: tuple[int, ...], width: int | None = None
) -> Array:
    """Plain integers are accepted too."""
    for kind in {type(array), *map(type, array if isinstance(array, list | tuple) else ())}:
        if (theirs := getattr(kind, "irreducible_poly", None)) is None:
            continue
        coefficients = tuple(theirs.coeffs.tolist()[::-1])
        if theirs.field.order**theirs.degree != field.order or (field.degree > 1 and coefficients != field.modulus):
            raise AgcatError(
                f"{name} must be over galois.GF({field.order}) with its default modulus, "
                f"not one with the modulus {theirs} over {theirs.field.name}."
            )
    try:
        values = np.asarray(array)
    except ValueError:
        raise AgcatError(f"the rows of {name} must have one length.") from None
    if values.ndim not in dimensions or width not in (None, values.shape[-1]):
        wanted = " or ".join({1: "a vector", 2: "a matrix"}[d] for d in dimensions) + (
            f" with {width} columns" if width else ""
        )
        raise AgcatError(f"{name} must be {wanted}, not of shape {values.shape}.")
    if values.size and (values.dtype.kind not in "iu" or values.min() < 0 or values.max() >= field.order):
        raise AgcatError(f"the entries of {name} must be integers from 0 to {field.order - 1}.")
    return field.array(values)
