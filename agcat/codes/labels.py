"""The grammar of labels.

A label is a program for a stack, with a dot between its words. `CURVE.mM`, `CURVE.iD`, `CURVE.gA_B`
and `gfQ.rsN_K` push a code; a rule takes codes from the stack and pushes its result; `rN` pushes
the N-th code made so far again. One code must be left.
"""

import re
from dataclasses import dataclass

from agcat import limits
from agcat.codes.rules import RULES
from agcat.errors import AgcatError, quoted

CURVE_NAME = re.compile(r"[a-z][a-z0-9_-]*")
FIELD_NAME = re.compile(r"gf([0-9]{1,9})")
_WORD = re.compile(r"([a-z]+)(-?[0-9]{1,100}(?:_-?[0-9]{1,100})*)?")
_ON_CURVES = ("m", "i", "g")


@dataclass(frozen=True)
class Step:
    word: str
    numbers: tuple[int, ...] = ()
    #: The curve or `gfQ`, for a step that starts from nothing.
    source: str | None = None
    #: The positions of the earlier steps that it takes.
    inputs: tuple[int, ...] = ()

    def __str__(self) -> str:
        return (f"{self.source}." if self.source else "") + self.word + "_".join(map(str, self.numbers))


def _split(token: str) -> tuple[str, tuple[int, ...]]:
    match = _WORD.fullmatch(token)
    return (match[1], tuple(map(int, match[2].split("_"))) if match[2] else ()) if match else ("", ())


def starts_code(token: str) -> bool:
    """Whether a word names a code on the curve or field before it. No curve may have such a name."""
    word, numbers = _split(token)
    return bool(numbers) and (word in _ON_CURVES or (word in RULES and RULES[word].arity == 0))


def parse_label(label: str) -> list[Step]:
    """The steps of a code's label; the last one makes the code."""
    limits.require(len(label), limits.LABEL_LENGTH, "the length of the label")

    def fail(cause: str) -> AgcatError:
        return AgcatError(
            f"{quoted(label)} is no label of a code: {cause}.\n"
            "Labels look like suzuki-8.m45, suzuki-8.i9, suzuki-8.g61_-2 or suzuki-8.m45.dual."
        )

    tokens = label.strip().lower().split(".")[::-1]
    steps: list[Step] = []
    stack: list[int] = []
    while tokens:
        source = tokens.pop() if len(tokens) > 1 and starts_code(tokens[-2]) else None
        if source is None and not steps:
            raise fail("it must start with a curve, a dot, and m, i or g with whole numbers")
        token = tokens.pop()
        word, numbers = _split(token)
        if source is not None and not CURVE_NAME.fullmatch(source):
            raise fail(f"{quoted(source)} is no name of a curve")
        if source is not None and (word in RULES) != bool(FIELD_NAME.fullmatch(source)):
            raise fail(f"{quoted(token)} cannot follow {quoted(source)}")
        if word in RULES and (source or RULES[word].arity):
            count, arity = len(RULES[word].letters), RULES[word].arity
        elif word in _ON_CURVES and source:
            count, arity = len(numbers) if word == "g" else 1, 0
        elif word in ("dual", "r"):
            count, arity = (0, 1) if word == "dual" else (1, 0)
        else:
            raise fail(f"{quoted(token)} is no known suffix")
        if len(numbers) != count or (word != "g" and "-" in token):
            raise fail(f"{word} takes {count} whole number{'' if count == 1 else 's'}, not below 0")
        if arity > len(stack):
            raise fail(f"{word} needs {arity} codes before it")
        if word == "r":
            if not 1 <= numbers[0] <= len(steps):
                raise fail(f"{token} refers to no earlier code")
            stack.append(numbers[0] - 1)
            continue
        steps.append(Step(word, numbers, source, tuple(stack[len(stack) - arity :])))
        stack[len(stack) - arity :] = [len(steps) - 1]
    if len(stack) != 1:
        raise fail(f"it leaves {len(stack)} codes that no rule combines")
    return steps


def write_label(steps: list[Step]) -> str:
    """The label of the last step. The steps are in the order in which a depth-first walk finishes them."""
    words, written = [], set()
    stack = [(len(steps) - 1, False)]
    while stack:
        position, ready = stack.pop()
        if position in written:
            words.append(f"r{position + 1}")
        elif ready:
            words.append(str(steps[position]))
            written.add(position)
        else:
            stack += [(position, True), *((i, False) for i in reversed(steps[position].inputs))]
    return ".".join(words)
