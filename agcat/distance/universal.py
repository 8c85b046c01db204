"""Bounds on all linear codes over a field, in exact arithmetic.

The Griesmer bound implies those of Singleton and Plotkin, and shortening or puncturing first never
improves it. The Hamming bound does gain by puncturing first, so every such puncturing is tried.
"""

from bisect import bisect_left
from dataclasses import dataclass

#: The Hamming bound is applied to balls up to this radius; a code of larger distance is punctured to it.
RADIUS = 1024
#: The Gilbert–Varshamov value is given up to this length.
EXISTENCE_LENGTH = 2**13


def griesmer_length(q: int, k: int, d: int) -> int:
    """⌈d⌉ + ⌈d/q⌉ + …, with k terms."""
    total = 0
    while k and d > 1:
        total, k, d = total + d, k - 1, -(-d // q)
    return total + k


def griesmer_distance(q: int, n: int, k: int) -> int:
    """The largest d that the Griesmer bound allows."""
    d = (n - k + 1) * (q - 1) // q  # close below the answer
    while griesmer_length(q, k, d + 1) <= n:
        d += max(1, (n - griesmer_length(q, k, d + 1)) // 3)
    return d


@dataclass(frozen=True)
class UpperBound:
    """No linear [n, k] code has a distance above ``d``."""

    d: int
    #: `singleton`, `plotkin`, `griesmer` or `hamming`.
    name: str
    #: The bound excludes the code that is left after puncturing an [n, k, d + 1] code this often.
    punctured: int
    steps: tuple[str, ...]

    @property
    def reason(self) -> str:
        return f"{self.name.capitalize()} bound" + (
            f", after puncturing by {self.punctured}" if self.punctured else ""
        )


class _Diagonal:
    """The Hamming bound on the [m + 2t, k, 2t + 1] codes, which puncture to one another."""

    def __init__(self, q: int, m: int) -> None:
        self.q, self.m = q, m
        self.best = [(m, 0)]  # for each t, the least bound on k so far and where it arises
        self._volume = self._shell = self._power = 1
        self._checks = 0

    def upto(self, radius: int) -> tuple[int, int]:
        q = self.q
        for t in range(len(self.best) - 1, radius):
            for n in self.m + 2 * t, self.m + 2 * t + 1:
                self._volume = q * self._volume - (q - 1) * self._shell
                self._shell = self._shell * (n + 1) // (n + 1 - t)
            self._shell = self._shell * (q - 1) * (self.m + t + 2) // (t + 1)
            self._volume += self._shell
            while self._power < self._volume:
                self._power, self._checks = self._power * q, self._checks + 1
            self.best.append(min(self.best[-1], (self.m + 2 * t + 2 - self._checks, t + 1)))
        return self.best[radius]


class UpperBounds:
    def __init__(self, q: int) -> None:
        self.q = q
        self._diagonals: dict[int, _Diagonal] = {}

    def _hamming(self, n: int, d: int) -> tuple[int, int]:
        if (m := n - d + 1) not in self._diagonals:
            self._diagonals[m] = _Diagonal(self.q, m)
        return self._diagonals[m].upto(min((d - 1) // 2, RADIUS))

    def dimension(self, n: int, d: int) -> int:
        """No code of length n and distance d has a larger dimension."""
        k, left, term = 0, n, d
        while 1 < term <= left:
            k, left, term = k + 1, left - term, -(-term // self.q)
        return min(k + (left if term == 1 else 0), self._hamming(n, d)[0]) if d <= n else 0

    def length(self, k: int, d: int, known: int) -> int:
        """No code of dimension k and distance d is shorter; one of length ``known`` exists."""
        return bisect_left(
            range(known), True, griesmer_length(self.q, k, d), key=lambda n: self.dimension(n, d) >= k
        )

    def distance(self, n: int, k: int) -> UpperBound:
        q, d = self.q, griesmer_distance(self.q, n, k)
        punctured = 0
        if self._hamming(n, d)[0] < k:
            d = bisect_left(range(d), True, 1, key=lambda e: self._hamming(n, e)[0] < k) - 1
            name, punctured = "hamming", d - 2 * self._hamming(n, d + 1)[1]
        elif d == n - k + 1:
            name = "singleton"
        else:
            name = "plotkin" if k <= 64 and d == n * (q - 1) * q ** (k - 1) // (q**k - 1) else "griesmer"
        steps = [
            f"no [{n - punctured}, {k}, {d + 1 - punctured}] code exists, by the {name.capitalize()} bound"
        ]
        if punctured:
            steps.append(
                f"so no [{n}, {k}, {d + 1}] code exists: puncturing it by {punctured} would give one"
            )
        return UpperBound(d, name, punctured, tuple(steps))


def gilbert_varshamov(q: int, n: int) -> list[int] | None:
    """Entry k is a distance that some [n, k] code reaches, by Varshamov's count: the largest d for
    which a ball of radius d − 2 in length n − 1 has fewer than q^(n−k) words. Entry 0 is unused."""
    if n > EXISTENCE_LENGTH:
        return None
    values, d, volume, shell, room = [0] * (n + 1), 1, 1, 1, 1
    for k in range(n, 0, -1):
        while volume < room and d < n:
            shell = shell * (q - 1) * (n - d) // d
            d, volume = d + 1, volume + shell
        values[k], room = d, room * q
    return values
