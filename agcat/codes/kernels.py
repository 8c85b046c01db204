"""Majority voting, compiled.

The received word is r = c + e. Its message symbols are found from the last basis vector down, and each
is subtracted from r at once, so that r and e agree in all higher coordinates. The two-dimensional
syndrome of a row h and a function λ is then h·(λ * r), and none is ever stored.
"""

from typing import Any

from numpy import uint32

from agcat.algebra.compiler import helper, kernel
from agcat.algebra.field import Array
from agcat.algebra.kernels import (
    add,
    add_multiple,
    divide,
    impose_zero,
    multiply,
    negative,
    product,
    times_linear,
    total,
)


@helper
def _syndrome(t: Array, check: Array, locator: Array, word: Array, scratch: Array) -> Any:
    product(t, scratch, locator, word)
    product(t, scratch, scratch, check)
    return total(t, scratch)


@helper
def _copy(target: Array, source: Array) -> None:
    for i in range(len(target)):
        target[i] = source[i]


@kernel
def decode_chain(
    t: Array, checks: Array, generator: Array, seeds: Array, powers: Array, row_of: Array, symbol_of: Array,
    apery: Array, ceilings: Array, units: Array, words: Array, erased: Array, messages: Array,
    locators: Array, spares: Array, state: Array, scratch: Array,
) -> None:  # fmt: skip
    """Turn each of the words into its error vector, and fill in its message.

    Weights count from the chain's first, and row_of and symbol_of map one to its row of `checks` and of
    `generator`, or to −1. Multiplying by x moves a whole diagonal of the syndrome matrix, so one
    locator for each residue modulo a does the elimination of all columns, as in Kötter's form of the
    Berlekamp–Massey–Sakata algorithm. spares[c] is the locator that failed last in a row of residue c,
    the row `reach`[c]; the rows of that residue below it are free of discrepancies, and each is one
    vote. `units` remembers the leading coefficients of products, which depend on residues alone.
    """
    a, top = len(seeds), len(row_of) - 1
    orders, reach, failed_by, found, votes, strength = (state[0], state[1], state[2], state[3], state[4], state[5])
    last = 0
    while symbol_of[last] < 0:
        last += 1
    for index in range(len(words)):
        word = words[index]
        for c in range(a):
            _copy(locators[c], seeds[c])
            orders[c], reach[c], failed_by[c] = apery[c], ceilings[c], 0
        for place in range(len(word)):
            if erased[index, place]:
                c = impose_zero(t, locators, orders, place, 0)
                if c >= 0:
                    times_linear(t, locators[c], powers[1], powers[1, place], scratch[0])
                    orders[c] += a
        for w in range(top, last - 1, -1):
            symbol, own = symbol_of[w], w % a
            for c in range(a):
                u = w + orders[c]
                found[c] = strength[c] = 0
                if u <= top and row_of[u] >= 0:
                    found[c] = _syndrome(t, checks[row_of[u]], locators[c], word, scratch[0])
                    if symbol >= 0:
                        if units[own, c] == 0:
                            units[own, c] = _syndrome(t, checks[row_of[u]], locators[c], generator[symbol], scratch[0])
                        votes[c] = divide(t, uint32(found[c]), units[own, c])
                        strength[c] = max(0, reach[u % a] - u) // a
            if symbol >= 0:
                most, winner = 0, 0
                for c in range(a):
                    if strength[c] and (most == 0 or votes[c] != winner):
                        count = 0
                        for other in range(c, a):
                            count += strength[other] * (votes[other] == votes[c])
                        if count > most:
                            most, winner = count, votes[c]
                messages[index, symbol] = winner
                minus = negative(t, uint32(winner))
                add_multiple(t, word, generator[symbol], minus)
                for c in range(a):
                    u = w + orders[c]
                    if u <= top and row_of[u] >= 0:
                        found[c] = add(t, uint32(found[c]), multiply(t, minus, units[own, c]))
            for c in range(a):
                if found[c]:
                    u, locator = w + orders[c], locators[c]
                    spare, shift = spares[u % a], (reach[u % a] - u) // a
                    factor = uint32(0)
                    if failed_by[u % a]:
                        factor = negative(t, divide(t, uint32(found[c]), uint32(failed_by[u % a])))
                    if shift <= 0:
                        product(t, scratch[0], spare, powers[-shift])
                        add_multiple(t, locator, scratch[0], factor)
                    else:
                        _copy(scratch[0], locator)
                        product(t, locator, locator, powers[shift])
                        add_multiple(t, locator, spare, factor)
                        _copy(spare, scratch[0])
                        orders[c] += a * shift
                        reach[u % a], failed_by[u % a] = u, found[c]


@kernel
def collect_votes(
    t: Array, checks: Array, vector: Array, word: Array, unknown: Array, voters: Array,
    locators: Array, progress: Array, pivots: Array, votes: Array, scratch: Array,
) -> None:  # fmt: skip
    """One step for any ordered basis: eliminate in the syndromes that have become known, then let the
    candidates vote on the coefficient of ``vector``.

    Column j is known in the rows above unknown[j], and is eliminated above progress[j], which is −1
    once it has a discrepancy. pivots[row] holds the column and the value of the row's discrepancy.
    """
    for j in range(len(locators)):
        votes[j] = -1
        while progress[j] > unknown[j]:
            row = progress[j]
            progress[j] -= 1
            found = _syndrome(t, checks[row], locators[j], word, scratch)
            if found and pivots[row, 1]:
                factor = negative(t, divide(t, found, uint32(pivots[row, 1])))
                add_multiple(t, locators[j], locators[pivots[row, 0]], factor)
            elif found:
                pivots[row, 0], pivots[row, 1], progress[j] = j, found, -1
        if voters[j] and progress[j] == unknown[j] and not pivots[unknown[j], 1]:
            check = checks[unknown[j]]
            unit = _syndrome(t, check, locators[j], vector, scratch)
            votes[j] = divide(t, _syndrome(t, check, locators[j], word, scratch), unit)
