"""The Hermitian curve y^q + y = x^(q+1) over GF(q²): maximal, with q³ affine points."""

from agcat.plugin import Curve, Family, affine_points, finite_field, hookimpl, variables


def hermitian(q: int) -> Curve:
    field = finite_field(q, 2)
    x, y = variables(field, "x y")
    equation = y**q + y - x ** (q + 1)
    points = affine_points(equation)
    a = x.constant(field.primitive_element)
    b, c = (x.constant(int(coordinate)) for coordinate in points[q])  # a point with x = 1
    vertical = x.constant(int(points[1, 1]))  # a point with x = 0
    return Curve(
        field=field,
        equations=[equation],
        genus=q * (q - 1) // 2,
        functions={q: x, q + 1: y},
        points=points,
        marked=[(0, 0)],
        automorphisms=[(a * x, a ** (q + 1) * y), (x + b, y + x + c), (x, y + vertical)],
    )


@hookimpl
def agcat_families() -> list[Family]:
    return [
        Family(
            name="hermitian",
            parameters=["q"],
            build=hermitian,
            summary="y^q + y = x^(q+1) over GF(q^2); q a prime power",
            examples=["hermitian-4", "hermitian-2", "hermitian-3"],
        )
    ]
