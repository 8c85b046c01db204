"""How a code of the grids is made: a tree of rules over stored and elementary codes."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from agcat.algebra.field import Field
from agcat.codes.labels import Step, parse_label, write_label
from agcat.codes.rules import RULES, Parameters, Rule


@dataclass(frozen=True, eq=False, slots=True)
class Derivation:
    """An [n, k, ≥ d] code: either the one `stored` under a label, or the result of a rule."""

    n: int
    k: int
    d: int
    stored: str | None = None
    rule: Rule | None = None
    parts: tuple[Derivation, ...] = ()

    def walk(self) -> list[Derivation]:
        """Each node once, after its parts."""
        done: dict[Derivation, None] = {}

        def visit(node: Derivation) -> None:
            if node not in done:
                for part in node.parts:
                    visit(part)
                done[node] = None

        visit(self)
        return list(done)

    @property
    def label(self) -> str:
        steps: list[Step] = []
        position: dict[Derivation, int] = {}
        for node in self.walk():
            if node.rule is None:
                start = len(steps)
                steps += [
                    replace(s, inputs=tuple(start + i for i in s.inputs))
                    for s in parse_label(str(node.stored))
                ]
            else:
                source = None if node.parts else f"gf{node.rule.field.order}"
                steps.append(
                    Step(node.rule.word, node.rule.numbers, source, tuple(position[p] for p in node.parts))
                )
            position[node] = len(steps) - 1
        return write_label(steps)

    @property
    def phrase(self) -> str:
        return (
            f"the stored code {self.stored}"
            if self.rule is None
            else self.rule.phrase.format(*self.rule.numbers)
        )

    @property
    def steps(self) -> list[str]:
        """Numbered lines; the last one is this code."""
        number = {node: i for i, node in enumerate(self.walk(), 1)}
        return [
            f"{i}. [{node.n}, {node.k}, {node.d}]: {node.phrase}"
            + "".join(f"{', ' if j else ', from '}{number[part]}" for j, part in enumerate(node.parts))
            for node, i in number.items()
        ]


def apply(field: Field, word: str, *arguments: Any) -> Derivation:
    """A rule on its numbers and then its parts. The parameters come from the rule alone."""
    kind = RULES[word]
    rule, parts = kind(field, *map(int, arguments[: len(kind.letters)])), arguments[len(kind.letters) :]
    if kind.arity == 1 and rule.numbers == (parts[0].k if word == "k" else 0,):
        unchanged: Derivation = parts[0]
        return unchanged
    return Derivation(*rule.parameters(*(Parameters(p.n, p.k, p.d) for p in parts)), rule=rule, parts=parts)
