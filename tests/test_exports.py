import hashlib
import io
import json
import subprocess

import galois
import numpy as np
import pytest
from support import AGCAT, ROOT, need

import agcat


def test_the_plain_formats_hold_one_matrix(run):
    for label, which in ("klein-8.m10", "generator"), ("line-257.m3", "check"), ("hermitian-2.m9", "check"):
        data = run("export", label, "--matrix", which).json
        array = np.load(io.BytesIO(run("export", label, "--matrix", which, "--format", "npy").data))
        text = run("export", label, "--matrix", which, "--format", "csv").out
        assert data["matrix"] == array.tolist() == [list(map(int, line.split(","))) for line in text.splitlines()]
        assert data["label"] == label and array.shape[1] == data["n"]


@pytest.mark.parametrize("q", [2, 8, 9, 13, 49])
def test_every_export_names_the_modulus(q):
    code = agcat.code(f"line-{q}.m1")
    modulus = json.loads(code.export())["field"]["modulus"]
    assert modulus == str(galois.GF(q, compile="python-calculate").irreducible_poly)
    for form in "gap", "magma", "sage":
        comment = code.export(form).decode().splitlines()[:2]
        assert f"line-{q}.m1" in comment[0] and f"[{q}, 2, {q - 1}]" in comment[0] and modulus in comment[1]


def test_two_processes_export_the_same_bytes():
    command = [*AGCAT, "export", "klein-8.g4_4_4.dual", "--format", "npy"]
    assert subprocess.check_output(command) == subprocess.check_output(command) == agcat.code(command[-3]).export("npy")


def test_labels_keep_their_matrices():
    """A label is permanent, so these digests may never change."""
    for line in (ROOT / "tests/fixtures/matrices.txt").read_text().splitlines():
        label, digest = line.split()
        both = b"".join(agcat.code(label).export("csv", matrix=which) for which in ("generator", "check"))
        assert hashlib.sha256(both).hexdigest()[:16] == digest, label


def test_guava_finds_the_same_codes(tmp_path):
    cases = [
        *[("hermitian-2.m3", "generator"), ("hermitian-2.m3", "check"), ("klein-8.m6", "generator")],
        *[("hermitian-3.m4", "generator"), ("hermitian-3.m4", "check"), ("hermitian-4.m5", "generator")],
        *[("line-13.m2", "generator"), ("hermitian-2.m9", "check"), ("hermitian-2.m9.dual", "generator")],
    ]
    script, expected = "", []
    for i, (label, which) in enumerate(cases):
        code = agcat.code(label)
        (tmp_path / f"{i}.g").write_bytes(code.export("gap", matrix=which))
        distance = "MinimumDistance(C)" if code.k else "0"
        values = ', " ", '.join(["Size(LeftActingDomain(C))", "WordLength(C)", "Dimension(C)", distance])
        script += f'Read("{i}.g");; Print({values}, "\\n");\n'
        expected.append(f"{code.q} {code.n} {code.k} {code.d_lower or 0}")
    gap = need("gap")
    if (
        subprocess.run(
            [gap, "-q"], input='Print(TestPackageAvailability("guava") = fail);', text=True, capture_output=True
        ).stdout
        != "false"
    ):
        need("GAP's package GUAVA")
    output = subprocess.run([gap, "-q", "-b"], input=script, cwd=tmp_path, text=True, capture_output=True, timeout=200)
    assert output.stdout.splitlines() == expected, output.stderr
    assert expected[0].endswith(" 5") and expected[3].endswith(" 23")
