"""The norm-trace curve Tr(y) = N(x) over GF(q^r), with q^(2r−1) affine points."""

from agcat.plugin import AgcatError, Curve, Family, affine_points, finite_field, hookimpl, variables


def normtrace(q: int, r: int) -> Curve:
    if r < 2:
        raise AgcatError(f"r must be at least 2, not {r}; try normtrace-2-3.")
    field = finite_field(q, r)
    x, y = variables(field, "x y")
    norm = (q**r - 1) // (q - 1)
    equation = sum((y ** (q**i) for i in range(r)), start=-(x**norm))
    a = x.constant(field.primitive_element)
    traceless = [a ** (i * q) - a**i for i in range(1, field.degree)]
    return Curve(
        field=field,
        equations=[equation],
        genus=(q ** (r - 1) - 1) * (norm - 1) // 2,
        functions={q ** (r - 1): x, norm: y},
        points=affine_points(equation),
        marked=[(0, 0)],
        automorphisms=[(a * x, a**norm * y), *((x, y + b) for b in traceless)],
    )


@hookimpl
def agcat_families() -> list[Family]:
    return [
        Family(
            name="normtrace",
            parameters=["q", "r"],
            build=normtrace,
            summary="Tr(y) = N(x) over GF(q^r); q a prime power, r at least 2",
            examples=["normtrace-2-3", "normtrace-3-3"],
        )
    ]
