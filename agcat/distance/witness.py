"""Codewords as short text.

`product 4:0-2,7 5:3` is the function (f₄ − 0)(f₄ − 1)(f₄ − 2)(f₄ − 7)(f₅ − 3), where f_a is the
generator of pole order a. `word …` is the vector itself, as deflated 16-bit integers in base 64.
"""

import base64
import zlib
from collections.abc import Mapping

import numpy as np

from agcat.algebra.field import Array
from agcat.codes.code import LinearCode
from agcat.errors import AgcatError


def of_word(word: Array) -> str:
    return "word " + base64.b64encode(zlib.compress(word.astype("<u2").tobytes())).decode()


def of_product(roots: Mapping[int, Array]) -> str:
    parts = ["product"]
    for order, unsorted in sorted(roots.items()):
        if len(values := np.sort(unsorted)):
            breaks = np.diff(values) != 1
            runs = zip(
                values[np.append(True, breaks)].tolist(),
                values[np.append(breaks, True)].tolist(),
                strict=True,
            )
            parts.append(f"{order}:" + ",".join(str(a) if a == b else f"{a}-{b}" for a, b in runs))
    return " ".join(parts)


def to_word(text: str, code: LinearCode) -> Array:
    field = code.field
    try:
        form, *parts = text.split()
        if form == "word":
            data = zlib.decompressobj().decompress(base64.b64decode(parts[0]), 2 * code.n + 2)
            word = np.frombuffer(data, "<u2")
            if len(word) != code.n or word.max() >= field.order:
                raise ValueError
            return field.array(word)
        if form != "product" or code.chain is None:
            raise ValueError
        values, word = (
            dict(zip(code.chain.semigroup.generators, code.chain.values, strict=True)),
            np.ones(code.n, field.dtype),
        )
        for part in parts:
            order, runs = part.split(":")
            factor = np.ones(field.order, field.dtype)  # the polynomial in one generator, on the whole field
            for run in runs.split(","):
                first, last = int(run.partition("-")[0]), int(run.rpartition("-")[2])
                if not first <= last < field.order:
                    raise ValueError
                for root in range(first, last + 1):
                    factor = field.multiply(factor, field.subtract(field.elements(), root))
            word = field.multiply(word, factor[values[int(order)]])
    except (ValueError, KeyError, IndexError, zlib.error):
        raise AgcatError(
            f"the stored witness of {code.label} is unreadable; run `agcat build --fresh` on its curve."
        ) from None
    return word
