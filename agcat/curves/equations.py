"""Equations and fields as people type them. Nothing is ever passed to `eval`.

equation = sum ["=" sum]
sum      = product {("+" | "-") product}
product  = factor {["*" | "/"] factor}
factor   = {"+" | "-"} (number | "x" | "y" | "a" | "(" sum ")") ["^" exponent]
exponent = ["-"] number, or whole-number arithmetic in brackets
"""

import re
import unicodedata
from collections.abc import Callable
from typing import TypeVar

from agcat import limits
from agcat.algebra.field import Field, finite_field
from agcat.algebra.polynomial import Exponents, Polynomial, variables
from agcat.errors import AgcatError, quoted
from agcat.textfiles import UNKNOWN

#: Long enough for the printed form of every polynomial within `TERMS` and `EXPONENT`.
CHARACTERS = 2**16
TERMS = 2**11
EXPONENT = limits.GENUS
NESTING = 50
#: Operations on terms, while brackets are multiplied out.
EXPANSION = 2**16

DASHES = "-−–—‐‑‒"
_SIGNS = str.maketrans(dict.fromkeys(DASHES, "-") | dict.fromkeys("·×⋅∙∗", "*") | {"α": "a", "ˆ": "^"})
_SUPERSCRIPTS = re.compile("⁻?[⁰¹²³⁴-⁹]+")
_WORDS = [(r"\\left|\\right|\\[,;! ]|[$&\u200b]", " "), (r"\\cdot|\\times", "*"), (r"\\?alpha", "a"), ("==", "=")]
_CLOSING = {"(": ")", "{": "}", "[": "]"}
_FIELD = re.compile(
    r"(?:gf|f|\\mathbb\{f\}|\\mathbbf|finitefield)?_?[({]?([0-9]{1,30})(?:(?:\^|,(?=[0-9]+\)))[({]?([0-9]{1,30}))?[)}]*"
)

_Value = TypeVar("_Value")


def _plain(text: str) -> str:
    """The text in the ASCII signs of the grammar."""
    text = _SUPERSCRIPTS.sub(r"^(\g<0>)", text)  # first, or x² would become x2
    return unicodedata.normalize("NFKC", text).lower().replace("**", "^").translate(_SIGNS)


def parse_field(text: str) -> Field:
    """The field written as 9, 3^2, 3², GF(9), GF(3^2), GF(3, 2) or F_9."""
    plain = re.sub(r"(?<![0-9\s])\s+|\s+(?![0-9\s])|\$", "", _plain(text[:200]).strip())
    if len(text) > 200 or not (match := _FIELD.fullmatch(plain)):
        raise AgcatError(f"{quoted(text)} is no field; write its size, as in 9, 3^2 or GF(9).")
    return finite_field(int(match[1]), int(match[2] or 1))


def _require_exponent(e: int) -> None:
    limits.require(abs(e), EXPONENT, "an exponent in the equation")


class _Parser:
    def __init__(self, text: str, field: Field) -> None:
        self.text, self.field = text, field
        plain = _plain(text)
        for pattern, sign in _WORDS:
            plain = re.sub(pattern, sign, plain)
        #: The tokens still to read, last first; the empty one marks the end.
        self.tokens = ["", *re.findall(r"[0-9]+|\S", plain.rstrip().rstrip(".,;"))[::-1]]
        self.last = ""
        self.depth = self.work = 0
        self.x, self.y = variables(field, "x y")

    def take(self, *signs: str) -> str:
        """The next token if it is one of these; else nothing is read."""
        return self.advance() if self.tokens[-1] in signs else ""

    def advance(self) -> str:
        self.last = self.tokens.pop()
        return self.last

    def fail(self, cause: str) -> AgcatError:
        return AgcatError(f"the equation {quoted(self.text)} cannot be read: {cause}.")

    def unexpected(self, wanted: str) -> AgcatError:
        token = self.tokens[-1]
        if token == UNKNOWN:
            return self.fail("one of its signs depends on the file's code page; save the file as UTF-8")
        if token.isalpha() and token not in "xya":
            return self.fail(
                f"{quoted(token)} is unknown; write the variables as x and y, the primitive element as a, "
                "and any other value as a number"
            )
        place = f"after {quoted(self.last)}" if self.last else "at the start"
        return self.fail(f"{wanted} must come {place}, not {quoted(token) if token else 'the end'}")

    def spend(self, work: int) -> None:
        self.work += work
        limits.require(self.work, EXPANSION, "the work of multiplying out the equation")

    def bracketed(self, inside: Callable[[], _Value]) -> _Value:
        closing = _CLOSING[self.advance()]
        self.depth += 1
        limits.require(self.depth, NESTING, "the nesting of brackets in the equation")
        value = inside()
        if not self.take(closing):
            raise self.unexpected(f"the closing bracket {closing}")
        self.depth -= 1
        return value

    def sign(self) -> int:
        sign = 1
        while token := self.take("+", "-"):
            sign *= -1 if token == "-" else 1
        return sign

    def at_number(self) -> bool:
        return self.tokens[-1].isascii() and self.tokens[-1].isdigit()

    def number(self) -> int:
        limits.require(len(self.tokens[-1]), 1000, "the count of digits of a number in the equation")
        return int(self.advance())

    def equation(self) -> Polynomial:
        f = self.sum()
        if self.take("="):
            f -= self.sum()
        if self.tokens[-1] == "=":
            raise self.fail("it has more than one =; give a single equation")
        if self.tokens[-1]:
            raise self.unexpected("+, - or the end")
        limits.require(len(f.terms), TERMS, "the number of terms of the equation")
        return f

    def sum(self) -> Polynomial:
        total: dict[Exponents, int] = {}
        while True:
            terms = self.product().terms
            self.spend(len(terms))
            for key, c in terms.items():
                total[key] = int(self.field.add(total.get(key, 0), c))
            if self.tokens[-1] not in ("+", "-"):
                return Polynomial(self.field, self.x.names, total)

    def product(self) -> Polynomial:
        f, sign = self.factor(), ""
        while True:
            if self.at_number():  # most often a superscript that was lost in pasting
                raise self.fail(f"{quoted(self.tokens[-1])} follows {quoted(self.last)} with no sign; add ^, * or +")
            divided, sign = sign == "/", self.take("*", "/")
            if not sign and self.tokens[-1] not in ("x", "y", "a", *_CLOSING):
                return f
            if divided and not sign:
                raise self.fail("a product after / is ambiguous; write (1/2)*x for half of x")
            f = self.multiply(f, self.power(self.factor(), -1) if sign == "/" else self.factor())

    def factor(self) -> Polynomial:
        sign = self.sign()
        if self.tokens[-1] in _CLOSING:
            f = self.bracketed(self.sum)
        elif self.at_number():
            f = self.coefficient(self.number())
        elif name := self.take("x", "y", "a"):
            f = {"x": self.x, "y": self.y, "a": self.x.constant(self.field.primitive_element)}[name]
        else:
            raise self.unexpected("a number, x, y, a or a bracket")
        if self.take("^"):
            f = self.power(f, self.exponent())
        return f if sign > 0 else self.multiply(f, self.x.constant(self.field.characteristic - 1))

    def coefficient(self, c: int) -> Polynomial:
        p = self.field.characteristic
        if p <= c < self.field.order:
            raise self.fail(
                f"over {self.field}, {c} is ambiguous; write {c % p} for {c} mod {p}, "
                f"or {self.x.constant(c)} for the element numbered {c}"
            )
        return self.x.constant(c % p)

    def exponent(self) -> int:
        e = self.sign() * self.whole_atom()
        if self.tokens[-1] == "^":
            raise self.fail("a power of a power is ambiguous; write x^(2^3) or (x^2)^3")
        _require_exponent(e)
        return e

    def whole_atom(self) -> int:
        if self.tokens[-1] in _CLOSING:
            return self.bracketed(self.whole_sum)
        if not self.at_number():
            raise self.unexpected("a whole number")
        return self.number()

    def whole_sum(self) -> int:
        total, term = 0, 1
        while True:
            term *= self.sign()
            base = self.whole_atom()
            _require_exponent(base)
            e = self.exponent() if self.take("^") else 1
            if e < 0:
                raise self.fail("an exponent must be a whole number")
            term *= int(base ** (e if abs(base) < 2 else min(e, 100)))  # 2^100 is refused just as well
            _require_exponent(term)
            if not self.take("*"):
                total, term = total + term, 1
                if self.tokens[-1] not in ("+", "-"):
                    return total

    def multiply(self, f: Polynomial, g: Polynomial) -> Polynomial:
        self.spend(1 + len(f.terms) * len(g.terms))
        for i in 0, 1:
            _require_exponent(f.degree(i) + g.degree(i))
        return f * g

    def power(self, f: Polynomial, e: int) -> Polynomial:
        if e < 0:
            if f.degree() or not f.terms:
                raise self.fail(f"only a constant that is not 0 in {self.field} can divide; clear the denominators")
            return f.constant(int(self.field.power(f.terms[0, 0], e)))
        _require_exponent(e * max(f.degree(0), f.degree(1)))
        self.spend(len(f.terms))
        p = self.field.characteristic
        if len(f.terms) <= 1 or e in (0, 1, p):  # term by term, as (u + v)^p = u^p + v^p
            return f**e
        if e > p:
            return self.multiply(self.power(self.power(f, e // p), p), self.power(f, e % p))
        half = self.power(f, e // 2)
        return self.multiply(self.multiply(half, half), f ** (e % 2))


def parse_equation(text: str, field: Field) -> Polynomial:
    """The left side minus the right side, a polynomial in x and y; `a` is the primitive element.

    >>> parse_equation("Y² = x**3 − 2x + 4", finite_field(13))
    y^2 - x^3 + 2*x - 4
    """
    limits.require(len(text), CHARACTERS, "the length of the equation")
    return _Parser(text, field).equation()
