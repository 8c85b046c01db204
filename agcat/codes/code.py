"""A labelled linear code. Its matrices are built only when asked for."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from agcat import limits
from agcat.algebra import linear
from agcat.algebra.field import Array, Field
from agcat.codes.chain import Chain


@dataclass(frozen=True, eq=False, kw_only=True)
class LinearCode:
    label: str
    kind: str
    field: Field
    n: int
    k: int
    #: The curve's label, if the code comes from a single curve.
    curve: str | None
    #: The codes that it is made from.
    parts: tuple[LinearCode, ...] = ()
    #: The last word of the label without its numbers, and those numbers.
    word: str
    numbers: tuple[int, ...] = ()
    #: The code is either spanned by the rows `indices` of a chain …
    chain: Chain | None = None
    indices: Array | None = None
    #: … or built by a function from the generator matrices of its parts.
    build: Callable[..., Array] | None = None

    def history(self) -> list[LinearCode]:
        """This code and all that it is made from, each once and after its parts."""
        done: dict[LinearCode, None] = {}
        stack = [self]
        while stack:
            waiting = [part for part in stack[-1].parts if part not in done]
            if waiting:
                stack.append(waiting[0])
            else:
                done[stack.pop()] = None
        return list(done)

    def generator_matrix(self) -> Array:
        if self.chain is not None and self.indices is not None:
            return self.chain.rows(self.indices)
        history = self.history()
        limits.require(
            sum(code.k * code.n for code in history[:-1]), 4 * limits.MATRIX_ENTRIES, "the size of this code's parts"
        )
        for code in history:
            limits.require_matrix(code.k, code.n)
        matrices: dict[LinearCode, Array] = {}
        for code in history:
            parts = (matrices[part] for part in code.parts)
            matrices[code] = code.build(*parts) if code.build else code.generator_matrix()
        return matrices[self]

    def check_matrix(self) -> Array:
        """The generator matrix of the dual."""
        return self.dual().generator_matrix()

    def dual(self) -> LinearCode:
        if self.word == "dual":
            return self.parts[0]
        chain = indices = None
        if self.chain is not None and self.indices is not None:
            initial = self.k == 0 or self.indices[-1] == self.k - 1
            chain = self.chain.partner if initial else self.chain.dual
            indices = np.setdiff1d(np.arange(self.n), self.n - 1 - self.indices)
        return LinearCode(
            label=f"{self.label}.dual",
            kind="dual",
            field=self.field,
            n=self.n,
            k=self.n - self.k,
            curve=self.curve,
            parts=(self,),
            word="dual",
            chain=chain,
            indices=indices,
            build=None if chain else lambda matrix: linear.null_space(self.field, matrix),
        )

    @property
    def order_bound(self) -> int | None:
        """The least #Λ* of the code's rows, for a non-zero code in a chain."""
        return int(self.chain.counts[self.indices].min()) if self.chain is not None and self.k else None


def chain_code(label: str, kind: str, chain: Chain, indices: Array, word: str, *numbers: int) -> LinearCode:
    return LinearCode(
        label=label,
        kind=kind,
        field=chain.field,
        n=chain.n,
        k=len(indices),
        curve=chain.curve.label,
        word=word,
        numbers=numbers,
        chain=chain,
        indices=indices,
    )
