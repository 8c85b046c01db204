"""Compiled arithmetic and elimination. `t` is always `Field.tables`; arrays are C-contiguous."""

from typing import Any

from numpy import uint32

from agcat.algebra import simd
from agcat.algebra.compiler import helper, inline, kernel
from agcat.algebra.field import CHARACTERISTIC, DEGREE, EXP, HALF, HIGH, LOG, LOW, ORDER, SPREAD, Array
from agcat.algebra.simd import LANES, ODD_DEGREE


@inline
def entry(t: Array, index: Any) -> Any:
    """An unsigned index spares the test for one that counts from the end."""
    return t[uint32(index)]


@inline
def add(t: Array, a: Any, b: Any) -> Any:
    if t[CHARACTERISTIC] == 2:
        return uint32(a ^ b)
    total = entry(t, t[SPREAD] + a) + entry(t, t[SPREAD] + b)
    return uint32(entry(t, t[LOW] + (total & (2**HALF - 1))) + entry(t, t[HIGH] + (total >> HALF)))


@inline
def multiply(t: Array, a: Any, b: Any) -> Any:
    return uint32(entry(t, t[EXP] + entry(t, LOG + a) + entry(t, LOG + b)))


@inline
def divide(t: Array, a: Any, b: Any) -> Any:
    return uint32(entry(t, t[EXP] + entry(t, LOG + a) + t[ORDER] - 1 - entry(t, LOG + b)))


@inline
def negative(t: Array, a: Any) -> Any:
    return multiply(t, a, uint32(t[CHARACTERISTIC] - 1))


@helper
def _add_multiple_by_tables(t: Array, target: Array, source: Array, factor: Any) -> None:
    shifted, spread, low, high = t[EXP] + entry(t, LOG + factor), t[SPREAD], t[LOW], t[HIGH]
    if t[CHARACTERISTIC] == 2:
        for i in range(len(target)):
            target[i] ^= entry(t, shifted + entry(t, LOG + source[i]))
        return
    for i in range(len(target)):
        term = entry(t, shifted + entry(t, LOG + source[i]))
        total = entry(t, spread + term) + entry(t, spread + target[i])
        target[i] = entry(t, low + (total & (2**HALF - 1))) + entry(t, high + (total >> HALF))


@inline
def add_multiple(t: Array, target: Array, source: Array, factor: Any) -> None:
    """target += factor · source. The source may be the longer."""
    if factor == 0:
        return
    if len(target) >= LANES and (t[CHARACTERISTIC] == 2 or t[DEGREE] <= ODD_DEGREE[target.itemsize]):
        simd.add_multiple(t, target, source, factor)
    else:
        _add_multiple_by_tables(t, target, source, factor)


@helper
def scale(t: Array, row: Array, factor: Any) -> None:
    add_multiple(t, row, row, add(t, factor, uint32(t[CHARACTERISTIC] - 1)))


@inline
def product(t: Array, target: Array, left: Array, right: Array) -> None:
    """target = left * right, entry by entry."""
    if len(target) >= LANES and t[CHARACTERISTIC] == 2:
        simd.binary_product(t, target, left, right)
    else:
        for i in range(len(target)):
            target[i] = multiply(t, left[i], right[i])


@helper
def total(t: Array, row: Array) -> Any:
    """The sum of a row, which it overwrites."""
    size = len(row)
    while size >= 2 * LANES:
        half = size // 2
        add_multiple(t, row[:half], row[size - half :], uint32(1))
        size -= half
    result = uint32(0)
    for i in range(size):
        result = add(t, result, row[i])
    return result


@helper
def pivot_on(t: Array, matrix: Array, row: int, column: int, start: int) -> None:
    """Turn a column into a unit vector. The pivot's row is zero before `start`."""
    source = matrix[row][start:]
    scale(t, source, divide(t, uint32(1), matrix[row, column]))
    odd = t[CHARACTERISTIC] != 2
    for i in range(len(matrix)):
        if i != row:
            factor = uint32(matrix[i, column])
            add_multiple(t, matrix[i][start:], source, negative(t, factor) if odd else factor)


@kernel
def row_reduce(t: Array, matrix: Array, pivots: Array, rank: int, first: int, stop: int) -> int:
    """Carry Gauss–Jordan elimination through the columns first … stop − 1, and return the new rank."""
    rows, columns = matrix.shape
    for column in range(first, stop):
        row = rank
        while row < rows and matrix[row, column] == 0:
            row += 1
        if row < rows:
            start = column - column % LANES
            if row != rank:
                for j in range(start, columns):
                    matrix[row, j], matrix[rank, j] = matrix[rank, j], matrix[row, j]
            pivot_on(t, matrix, rank, column, start)
            pivots[rank] = column
            rank += 1
    return rank


@kernel
def matmul(t: Array, out: Array, left: Array, right: Array) -> None:
    """out += left @ right."""
    for block in range(0, len(right), 64):  # these rows of `right` stay in the cache
        for i in range(len(left)):
            for j in range(block, min(block + 64, len(right))):
                add_multiple(t, out[i], right[j], left[i, j])


@kernel
def convolve(t: Array, out: Array, left: Array, right: Array) -> None:
    """out += left · right, as power series of one precision."""
    for i in range(len(out)):
        add_multiple(t, out[i:], right, left[i])


@helper
def impose_zero(t: Array, rows: Array, weights: Array, column: int, start: int) -> int:
    """Clear a column with the lightest row that is non-zero there. Return that row, or −1."""
    best = -1
    for i in range(len(rows)):
        if rows[i, column] != 0 and (best < 0 or weights[i] < weights[best]):
            best = i
    for i in range(len(rows)):
        if best >= 0 and i != best:
            factor = negative(t, divide(t, rows[i, column], rows[best, column]))
            add_multiple(t, rows[i][start:], rows[best][start:], factor)
    return best


@helper
def times_linear(t: Array, row: Array, x: Array, root: Any, scratch: Array) -> None:
    """row *= x − root."""
    product(t, scratch[: len(row)], row, x)
    scale(t, row, negative(t, root))
    add_multiple(t, row, scratch, uint32(1))


@kernel
def vanish(
    t: Array, rows: Array, weights: Array, x: Array, jets: Array, stop: int, removed: Array, kept: Array, scratch: Array
) -> None:
    """Kötter's interpolation: make the basis of a module over F[x] vanish in its first `stop` columns.

    Each pair (begin, end) in `jets` marks the columns of a power series; they come first, and the
    other columns are values at points. `removed` receives the weight that each column takes out of
    the module, and `kept`, if it has rows, the element of that weight.
    """
    points = jets[-1, 1] if len(jets) else 0
    for column in range(stop):
        best = impose_zero(t, rows, weights, column, column)
        removed[column] = weights[best] if best >= 0 else -1
        if best < 0:
            continue
        row, root = rows[best], x[column]
        if len(kept):
            for j in range(column, len(row)):
                kept[column, j] = row[j]
        for jet in range(len(jets)):
            if jets[jet, 0] <= column < jets[jet, 1]:
                root = x[jets[jet, 0]]
        for jet in range(len(jets)):
            begin, end = jets[jet, 0], jets[jet, 1]
            for j in range(begin, end):
                scratch[j] = row[j]
            scale(t, row[begin:end], add(t, x[begin], negative(t, root)))
            for j in range(1, end - begin):
                add_multiple(t, row[begin + j : end], scratch[begin:], x[begin + j])
        start = max(points, column)
        times_linear(t, row[start:], x[start:], root, scratch)
        weights[best] += len(rows)


@kernel
def spans_one(t: Array, rows: Array, leader: Array, degree: Array) -> bool:
    """Whether the rows generate 1 over F[x]. A row holds coefficients by pole order, and x shifts it
    by len(leader) places; `leader` starts as −1 and keeps the lightest row of each residue."""
    step = len(leader)
    for i in range(len(rows)):
        current, top = i, rows.shape[1] - 1
        while top >= 0:
            if rows[current, top] == 0:
                top -= 1
                continue
            if top == 0:
                return True
            other, other_top = leader[top % step], degree[top % step]
            if other < 0 or other_top > top:
                leader[top % step], degree[top % step] = current, top
                if other < 0:
                    break
                current, top, other, other_top = other, other_top, current, top
            factor = negative(t, divide(t, rows[current, top], rows[other, other_top]))
            add_multiple(t, rows[current][top - other_top : top + 1], rows[other], factor)
    return False
