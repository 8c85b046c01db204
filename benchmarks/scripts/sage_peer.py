"""Runs in Sage's Python. Loads agcat's exports from the working folder, and prints its times as JSON."""

import json
import time
from pathlib import Path
from statistics import median

from sage.all__sagemath_schemes import GF, AffineSpace, Curve, matrix, random_matrix  # isort: skip
from sage.coding.ag_code import EvaluationAGCode
from sage.coding.channel import StaticErrorRateChannel
from sage.coding.linear_code import LinearCode


def timed(function, *arguments):
    start = time.perf_counter()
    return function(*arguments), time.perf_counter() - start


def hermitian_code():
    x, y = AffineSpace(GF(16), 2, "x,y").gens()
    curve = Curve(y**4 + y - x**5)
    (pole,) = curve.places_at_infinity()
    code = EvaluationAGCode([place for place in curve.function_field().places() if place != pole], pole.divisor(37))
    assert code.generator_matrix().dimensions() == (32, 64)
    return code


for path in Path().glob("*.sage"):
    names = {"GF": GF, "matrix": matrix, "LinearCode": LinearCode}
    exec(path.read_text(), names)
    assert names["C"].dimension() == 3 and min(word.hamming_weight() for word in names["C"] if word) == 23

times = {}
code, times["code"] = timed(hermitian_code)
decoder, times["decoder"] = timed(code.decoder, "K")
channel, sent = StaticErrorRateChannel(code.ambient_space(), 13), code.random_element()
decoded = [timed(decoder.decode_to_code, channel(sent)) for _ in range(15)]
assert all(word == sent for word, _ in decoded)
times["word"] = median(seconds for _, seconds in decoded)
for q, n in (64, 512), (256, 1024):
    matrices = [random_matrix(GF(q), n) for _ in range(15)]
    assert "gf2e" in type(matrices[0]).__name__  # M4RIE
    times[f"reduce {q}"] = median(timed(m.echelonize)[1] for m in matrices)
print(json.dumps(times))
