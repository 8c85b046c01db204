"""Conway polynomials, found from their definition.

The search takes milliseconds, where asking galois for its first field takes seconds. The tests
compare the two on every extension field within the limit.
"""

from functools import cache
from itertools import product

Coefficients = tuple[int, ...]  # constant term first


def prime_factors(number: int) -> list[int]:
    """The distinct primes that divide ``number``, in increasing order."""
    primes, p = [], 2
    while p * p <= number:
        if number % p == 0:
            primes.append(p)
            while number % p == 0:
                number //= p
        p += 1
    return [*primes, number] if number > 1 else primes


def _multiply(a: Coefficients, b: Coefficients, modulus: Coefficients, p: int) -> Coefficients:
    e = len(modulus) - 1
    c = [0] * max(e, len(a) + len(b) - 1)
    for i, s in enumerate(a):
        if s:
            for j, t in enumerate(b):
                c[i + j] += s * t
    for i in range(len(c) - 1, e - 1, -1):
        if top := c[i] % p:
            for j in range(e):
                c[i - e + j] -= top * modulus[j]
    return tuple(s % p for s in c[:e])


def _power_of_root(exponent: int, modulus: Coefficients, p: int) -> Coefficients:
    result: Coefficients = (1,)
    for bit in bin(exponent)[2:]:
        result = _multiply(result, (0, *result) if bit == "1" else result, modulus, p)
    return result


def _is_root(element: Coefficients, of: Coefficients, modulus: Coefficients, p: int) -> bool:
    value: Coefficients = (0,)
    for coefficient in reversed(of):
        value = _multiply(value, element, modulus, p)
        value = ((value[0] + coefficient) % p, *value[1:])
    return not any(value)


@cache
def conway_polynomial(p: int, e: int) -> Coefficients:
    """The first primitive polynomial of degree e, in Conway's order, whose root has as its norm to
    each subfield a root of that subfield's Conway polynomial."""
    units = p**e - 1
    one = (1,) + (0,) * (e - 1)
    norms = range(1, p) if e == 1 else [-conway_polynomial(p, 1)[0] % p]
    subfields = [e // r for r in prime_factors(e)]
    for digits in product(*[range(p)] * (e - 1), norms):
        f = (*[(-1) ** (e - i) * c % p for i, c in enumerate(reversed(digits))], 1)
        if (
            all(_is_root(_power_of_root(units // (p**s - 1), f, p), conway_polynomial(p, s), f, p) for s in subfields)
            and _power_of_root(units, f, p) == one
            and all(_power_of_root(units // r, f, p) != one for r in prime_factors(units))
        ):
            return f
    raise AssertionError(f"no Conway polynomial for {p}^{e}")
