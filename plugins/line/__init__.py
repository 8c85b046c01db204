"""The projective line, whose one-point codes are the Reed–Solomon codes of length q."""

from agcat.plugin import Curve, Family, finite_field, hookimpl, variables


def line(q: int) -> Curve:
    field = finite_field(q)
    (x,) = variables(field, "x")
    return Curve(field=field, equations=[], genus=0, functions={1: x}, points=[[a] for a in range(q)])


@hookimpl
def agcat_families() -> list[Family]:
    return [
        Family(
            name="line",
            parameters=["q"],
            build=line,
            summary="the projective line over GF(q), for Reed-Solomon codes; q a prime power",
            examples=["line-16", "line-7"],
        )
    ]
