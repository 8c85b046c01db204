"""The curve of Giulietti and Korchmáros over GF(q⁶). It is maximal, and smooth in space but not in the plane."""

from agcat.plugin import Curve, Family, affine_points, finite_field, hookimpl, variables


def gk(q: int) -> Curve:
    field = finite_field(q, 6)
    x, y, z = variables(field, "x y z")
    equations = [x**q + x - y ** (q + 1), z ** (q**2 - q + 1) - y ** (q**2) + y]
    c = x.constant(field.primitive_element) ** ((q**6 - 1) // (q**2 - q + 1))
    return Curve(
        field=field,
        equations=equations,
        genus=(q**3 + 1) * (q**2 - 2) // 2 + 1,
        functions={q**3 - q**2 + q: y, q**3: z, q**3 + 1: x},
        points=affine_points(*equations),
        automorphisms=[(x, y, c * z)],
    )


@hookimpl
def agcat_families() -> list[Family]:
    return [
        Family(
            name="gk",
            parameters=["q"],
            build=gk,
            summary="x^q + x = y^(q+1), z^(q^2-q+1) = y^(q^2) - y over GF(q^6); q a prime power",
            examples=["gk-2"],
        )
    ]
