"""Ranges of parameters: `5`, `5..9`, `5..` or `..9`."""

import re
from dataclasses import dataclass

from agcat.errors import AgcatError, quoted


@dataclass(frozen=True)
class Range:
    """Both ends are included; None is an open end."""

    low: int | None = None
    high: int | None = None

    @classmethod
    def of(cls, value: "RangeLike") -> "Range":
        if value is None or isinstance(value, Range):
            return value or cls()
        if isinstance(value, range) and value.step == 1:
            value = (value.start, value.stop - 1)
        text = "..".join("" if end is None else str(end) for end in value) if isinstance(value, tuple) else str(value)
        match = re.fullmatch(r"\s*([0-9]{1,18})?\s*(\.\.)?\s*([0-9]{1,18})?\s*", text[:100])
        if not match or len(text) > 100 or not (match[1] or match[3]) or (match[3] and not match[2]):
            raise AgcatError(f"{quoted(text)} is not a range; write 5, 5..9, 5.. or ..9.")
        low, high = (None if end is None else int(end) for end in (match[1], match[3] if match[2] else match[1]))
        if low is not None and high is not None and low > high:
            raise AgcatError(f"the range {low}..{high} is empty; write {high}..{low}.")
        return cls(low, high)

    def within(self, first: int, last: int) -> range:
        """The part that lies in first … last."""
        return range(max(first, self.low or 0), (last if self.high is None else min(last, self.high)) + 1)


RangeLike = Range | range | tuple[int | None, int | None] | int | str | None
