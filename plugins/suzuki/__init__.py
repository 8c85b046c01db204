"""The Suzuki curve y^q + y = x^q0 (x^q + x) over GF(q), q = 2·q0²: every pair (x, y) is a point."""

from math import isqrt

from agcat.plugin import AgcatError, Curve, Family, affine_points, finite_field, hookimpl, variables


def suzuki(q: int) -> Curve:
    q0 = isqrt(q // 2)
    if q != 2 * q0**2 or q0 < 2 or q0.bit_count() != 1:
        raise AgcatError(f"q must be an odd power of 2, at least 8, and {q} is not; try 8, 32 or 128.")
    field = finite_field(q)
    x, y = variables(field, "x y")
    equation = y**q + y + x**q0 * (x**q + x)
    z = x ** (2 * q0 + 1) + y ** (2 * q0)
    w = x * y ** (2 * q0) + z ** (2 * q0)
    a = x.constant(field.primitive_element)
    return Curve(
        field=field,
        equations=[equation],
        genus=q0 * (q - 1),
        functions={q: x, q + q0: y, q + 2 * q0: z, q + 2 * q0 + 1: w},
        points=affine_points(equation),
        marked=[(0, 0)],
        automorphisms=[(a * x, a ** (q0 + 1) * y), (x + 1, y + x), (x, y + 1)],
    )


@hookimpl
def agcat_families() -> list[Family]:
    return [
        Family(
            name="suzuki",
            parameters=["q"],
            build=suzuki,
            summary="y^q + y = x^q0 (x^q + x) over GF(q); q = 2 q0^2 and q0 = 2, 4, 8, ...",
            examples=["suzuki-8", "suzuki-32"],
        )
    ]
