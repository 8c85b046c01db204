"""The Klein quartic x³y + y³ + x = 0, with Q = (0:1:0). It is smooth unless the characteristic is 7."""

from agcat.plugin import AgcatError, Curve, Family, affine_points, finite_field, hookimpl, variables


def klein(q: int) -> Curve:
    field = finite_field(q)
    if field.characteristic == 7:
        raise AgcatError("the Klein quartic is singular in characteristic 7; take another field, such as 8.")
    x, y = variables(field, "x y")
    equation = x**3 * y + y**3 + x
    return Curve(
        field=field,
        equations=[equation],
        genus=3,
        functions={3: y, 5: x * y, 7: x**2 * y},
        points=affine_points(equation),
        at_infinity=[(1, 0, 0)],
        marked=[(0, 0), (1, 0, 0)],
    )


@hookimpl
def agcat_families() -> list[Family]:
    return [
        Family(
            name="klein",
            parameters=["q"],
            build=klein,
            summary="x^3 y + y^3 + x = 0 over GF(q); q a prime power, not of 7",
            examples=["klein-8", "klein-4"],
        )
    ]
