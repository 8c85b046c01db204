"""Text as LaTeX, in ASCII and with the fonts that every TeX has, and tables cut to the width of a page."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from agcat.render.table_model import Column, Entry, Heading, Phrase, Row, Span, Table, headings

#: The width of the text in digits of \footnotesize: in the narrowest of the usual classes, and in our own page.
FRAGMENT_WIDTH, PAGE_WIDTH = 76, 110
#: The room between two columns and the width of a mark, in digits. The template sets the first.
_GAP, _MARK = 1.4, 0.9

_GREEK = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi"
_GREEK += " pi rho sigma tau upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
_MATH = {
    **{c: f"\\{name}" for c, name in zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ", _GREEK.split(), strict=True)},
    **{"≤": r"\le", "≥": r"\ge", "≠": r"\ne", "×": r"\times", "·": r"\cdot", "∞": r"\infty", "±": r"\pm"},
    **{"−": "-", "†": r"\dagger", "‡": r"\ddagger", "°": r"\circ", "→": r"\to", "∈": r"\in"},
    **{c: c for c in "<>|"},
    **{"\\": r"\backslash", "{": r"\{", "}": r"\}"},
}
_TEXT = {
    **{c: rf"\ensuremath{{{command}}}" for c, command in _MATH.items()},
    **{c: f"\\{c}" for c in "&%#_"},
    # \$ and \textquotedbl need fonts that a small TeX has only as bitmaps, or not at all.
    **{c: rf"\texttt{{\char{ord(c)}}}" for c in '$"^~`'},
    **{"–": "--", "—": "---", "‘": "{`}", "’": "'", "“": "{``}", "”": "''", "…": r"\dots{}", "[": "{[}"},
    **{c: rf"{{\{name}}}" for c, name in zip("ßæÆœŒøØłŁı", "ss ae AE oe OE o O l L i".split(), strict=True)},
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)


def _character(c: str) -> str:
    if c in _TEXT or " " <= c <= "~":
        return _TEXT.get(c, c)
    base, *rest = unicodedata.normalize("NFD", c)
    if base.isascii() and base.isalpha() and len(rest) == 1 and rest[0] in _ACCENTS:
        return rf"\{_ACCENTS[rest[0]]}{{{base}}}"
    return " " if c.isspace() else f"{{[}}U+{ord(c):04X}]"


def _text(text: str) -> str:
    """A word that could be too long for a line may break anywhere."""
    words = [
        (r"\allowbreak{}" if len(word) > (24 if word.isascii() else 6) and not _narrow(word) else "").join(
            map(_character, word)
        )
        for word in unicodedata.normalize("NFC", text).replace("--", "-\0-").split(" ")
    ]
    return " ".join(words).replace(_character("\0"), "{}")


def _narrow(word: str) -> bool:
    return _width(word) <= 30


def _span(span: Span) -> str:
    if span.style == "power":
        return f"$^{{{span.text}}}$"
    if span.style == "math":
        parts = (
            f"{_MATH[c]} "
            if c in _MATH
            else c
            if re.match(r"[-+=,()/\[\] 0-9a-zA-Z]", c)
            else rf"\mbox{{{_text(c)}}}"
            for c in span.text
        )
        return f"${'{}' if span.text[0] == ' ' else ''}{''.join(parts).rstrip()}$"
    if span.style == "code":
        return rf"\texttt{{{_text(span.text)}}}".replace(r"\_", r"\char95{}")
    return _text(span.text)


def latex(value: object) -> str:
    """Any value that a template prints."""
    if isinstance(value, Phrase):
        return "".join(map(_span, value.spans)).replace("$$", "")
    if isinstance(value, Entry):
        text = _text(value.text)
        marks = rf"\rlap{{$^{{{''.join(_MATH[c] for c in value.marks)}}}$}}" if value.marks else ""
        return (rf"\textbf{{{text}}}" if value.exact else text) + marks
    return _text(str(value))


def _width(text: str) -> float:
    """In digits, and never much too small."""

    def width(c: str) -> float:
        if c in "0123456789–":
            return 1
        if c in " ,.:;()-fijlrt":
            return 0.8
        if c.isascii():
            return 1.12 if c.islower() and c not in "mw" else 2.1 if c == "W" or c == "M" else 1.7
        return 9 if "U+" in _character(c) else 1.1 if c.islower() else 2

    return sum(map(width, text))


def _entry_width(entry: Entry) -> float:
    return _width(entry.text) * (1.16 if entry.exact else 1)


@dataclass(frozen=True)
class Panel:
    """As many neighbouring columns as fit the page, without the rows that are empty in them."""

    headings: list[list[Heading]]
    rows: list[Row]
    #: The widest key and entries. Given first, they let longtable align its parts in one run.
    widest: Row
    #: For each column, the room in em that its marks need.
    margins: list[float]


def _room(columns: Sequence[Column], widths: Sequence[float]) -> float:
    """A heading that is wider than its columns widens the last of them."""
    widths = list(widths)
    for line in reversed(headings(columns)[:-1]):
        for text, first, size in line:
            widths[first + size - 1] += max(0, _width(str(text)) + _GAP - sum(widths[first : first + size]))
    return sum(widths)


def panels(table: Table, standalone: bool) -> Iterator[Panel]:
    by_column = [set(entries) for entries in zip(*(row.entries for row in table.rows), strict=True)]
    widest = [max(entries, key=lambda e: (_entry_width(e), e.text, e.marks)) for entries in by_column]
    marks = [_MARK * max(len(entry.marks) for entry in entries) for entries in by_column]
    widths = [
        max(_entry_width(entry), _width(str(column.heads[-1]))) + extra + _GAP
        for column, entry, extra in zip(table.columns, widest, marks, strict=True)
    ]
    key = table.rows[-1].key
    room = (PAGE_WIDTH if standalone else FRAGMENT_WIDTH) - len(str(key)) - 2 * _GAP

    def fits(chosen: list[int]) -> bool:
        return _room([table.columns[i] for i in chosen], [widths[i] for i in chosen]) <= room

    parts: list[list[int]] = []
    for _, run in groupby(range(len(widths)), lambda i: table.columns[i].block):
        block = list(run)
        for piece in [block] if fits(block) else [[i] for i in block]:
            if parts and fits(parts[-1] + piece):
                parts[-1] += piece
            else:
                parts.append(piece)
    for part in parts:
        rows = [Row(row.key, row.entries[part[0] : part[-1] + 1]) for row in table.rows]
        yield Panel(
            headings([table.columns[i] for i in part]),
            [row for row in rows if any(entry.text for entry in row.entries)],
            Row(key, [widest[i] for i in part]),
            [marks[i] / 2 for i in part],
        )
