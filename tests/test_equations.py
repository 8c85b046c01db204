import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import oracle

from agcat.algebra.field import finite_field
from agcat.algebra.polynomial import Polynomial
from agcat.curves import equations
from agcat.curves.equations import parse_equation, parse_field
from agcat.errors import AgcatError, LimitError

SEEDED = settings(derandomize=True, deadline=None, max_examples=300)
FIELDS = st.sampled_from([2, 3, 4, 9, 13, 16, 125]).map(finite_field)


@pytest.mark.parametrize(
    "text",
    [
        "y^2 = x^10 - 2*x*y + 4",
        "y**2=x**10-2xy+4",
        "Y^2 = X^10 − 2 X Y + 4",
        "y² = x¹⁰ – 2·x×y + 4",
        "y^2 - x^10 + 2xy - 4",
        "2xy - 4 == x^10 - y^2",
        r"$y^{2} = x^{10} - 2 \cdot x \times y + \left(4\right)$.",
        "(y + x)^2 = x^2(x^8 + 1) + 17",
        "y^2 = (x^5)^2 + -2*x*y + 8/2",
        "y^(1+1) = x^(3^2+1) + 11yx + 2^2",
        "y^2 = x^{2*6-2} - a x y + α^2",
        "y^2\u00a0= [x^5 - 2][x^5 + 2] - \\alpha xy + 4*7^-1",
        "𝑦^2 = 𝑥^10 - 2𝑥𝑦 + ４",
    ],
)
def test_spellings_of_one_equation(text):
    assert parse_equation(text, finite_field(13)).terms == {(0, 2): 1, (10, 0): 12, (1, 1): 2, (0, 0): 9}


def test_a_sign_binds_more_loosely_than_a_power():
    assert parse_equation("-x^2 - 2^2 + 3y^2x", finite_field(7)).terms == {(2, 0): 6, (0, 0): 3, (1, 2): 3}


@pytest.mark.parametrize("q", [8, 13])
def test_values_agree_with_galois(q):
    reference, field = oracle(q), finite_field(q)
    points = np.indices((q, q)).reshape(2, -1).T
    x, y, a = reference(points[:, 0]), reference(points[:, 1]), reference.primitive_element
    expected = (x + a * y + a**3) ** 17 - (x * y - a) ** 2 * x / a**2
    found = parse_equation("(x + alpha y + α^3)^17 = (xy - a)^2 x / a^2", field)
    assert found(field.array(points)).tolist() == expected.tolist()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "at the start"),
        ("y^2 = ", "after '='"),
        ("y2 = x3 + 1", "'2' follows 'y'"),
        ("y^2 = x^3 + 1 1", "with no sign"),
        ("y^2 = x^3 + w", "primitive element as a"),
        ("y^2 z = x^3", "'z' is unknown"),
        ("y^2 = x^3 + 5", r"write 2 for 5 mod 3, or a\^7 for the element numbered 5"),
        ("y = x^2^3", "ambiguous"),
        ("y = 1/2x", "ambiguous"),
        ("y = 1/x", "clear the denominators"),
        ("y = x^-1", "clear the denominators"),
        ("y = x/9", "not 0 in GF"),
        ("y = x^y", "a whole number"),
        ("y = 1.5x", r"not '\.'"),
        ("y = (x + 1", "closing bracket"),
        ("y = (x + 1}", "closing bracket"),
        ("y = x + 1)", r"not '\)'"),
        ("y = x = 1", "more than one ="),
        ("y\ufffd = x", "UTF-8"),
        ("__import__('os')", "cannot be read"),
    ],
)
def test_bad_equations_name_their_cause(text, cause):
    with pytest.raises(AgcatError, match=cause):
        parse_equation(text, finite_field(9))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x^(10^9)", "exponent"),
        ("x^(9^(9^(9^9)))", "exponent"),
        ("(x^1000000)^1000000", "exponent"),
        ("x^1000000 * x^1000000", "exponent"),
        ("x^" + "9" * 5000, "digits"),
        ("(x + y + 1)^60000", "multiplying out"),
        ("(x + y + 1)" * 3000, "multiplying out"),
        ("(" * 5000 + "x" + ")" * 5000, "nesting"),
        ("x^" + "(" * 5000, "nesting"),
        ("+".join(f"x^{i}" for i in range(3000)), "number of terms"),
        ("x+" * 10**5, "length"),
    ],
    ids=lambda text: text[:20],
)
def test_limits(text, cause):
    with pytest.raises(LimitError, match=cause):
        parse_equation(text, finite_field(65521))


def test_powers_of_the_characteristic_need_no_expansion():
    assert parse_equation("(x + y + 1)^65536", finite_field(2)).terms == {(65536, 0): 1, (0, 65536): 1, (0, 0): 1}


@SEEDED
@given(FIELDS, st.dictionaries(st.tuples(st.integers(0, 40), st.integers(0, 40)), st.integers(0, 124)))
def test_the_printed_form_parses_back(field, terms):
    f = Polynomial(field, ("x", "y"), {key: c % field.order for key, c in terms.items()})
    assert parse_equation(repr(f), field) == f


def test_the_largest_printed_form_parses_back():
    top = equations.EXPONENT
    f = Polynomial(finite_field(2**16), ("x", "y"), {(top - i, top): 60000 + i for i in range(equations.TERMS)})
    assert parse_equation(f"{f} = 0", f.field) == f


PIECES = st.sampled_from([*"xya+-*/^()={}0123 ²⁻.", "**", "10", "alpha", "^(", "999999"])


@SEEDED
@given(FIELDS, st.text() | st.lists(PIECES, max_size=14).map("".join))
def test_any_text_gives_a_polynomial_or_an_error(field, text):
    try:
        f = parse_equation(text, field)
    except AgcatError as error:
        assert "\n" not in str(error)
    else:
        assert parse_equation(repr(f), field) == f


@pytest.mark.parametrize(
    "text",
    ["9", " 9 ", "3^2", "3**2", "3²", "GF(9)", "gf( 3 ^ 2 )", "GF(3, 2)", "F_9", "F9", "𝔽₉", r"\mathbb{F}_{3^{2}}"],
)
def test_spellings_of_a_field(text):
    assert parse_field(text).order == 9


@pytest.mark.parametrize(
    "text", ["", "6", "1", "0", "-9", "3 2", "3,2", "nine", "2^17", "2^99999999999", "3^0", "9" * 5000]
)
def test_bad_fields(text):
    with pytest.raises(AgcatError):
        parse_field(text)
