import io
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from agcat import limits, textfiles
from agcat.errors import AgcatError, LimitError
from agcat.textfiles import UNKNOWN, read_lines, read_text

ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be", "cp1252"]


class Pipe:
    """Gives one piece a read, as a pipe does."""

    def __init__(self, pieces):
        self.pieces = list(pieces)

    def read1(self, size):
        return self.pieces.pop(0) if self.pieces else b""

    def read(self, size):
        raise AssertionError("read would wait for a full buffer")


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(tmp_path, encoding, end):
    lines = ["1 12–14", "", "é “3”"]
    data = end.join(lines).encode(encoding)
    (tmp_path / "f").write_bytes(data)
    assert read_text(tmp_path / "f") == "\n".join(lines)
    batches = read_lines(Pipe(bytes([byte]) for byte in data), "the pipe")
    assert [line for batch in batches for line in batch] == lines


def test_a_code_page_cannot_change_a_number(tmp_path):
    (tmp_path / "f").write_bytes("xł".encode("cp1250"))  # the same bytes are x³ in Windows-1252
    assert read_text(tmp_path / "f") == "x" + UNKNOWN


def test_a_line_is_given_before_the_next_is_read():
    pipe = Pipe([b"1\n", b"2\n3", b"\n"])
    batches = read_lines(pipe, "the pipe")
    assert (next(batches), len(pipe.pieces)) == (["1"], 2)
    assert list(batches) == [["2"], ["3"]]


def test_what_is_no_text_file_is_named(tmp_path):
    with zipfile.ZipFile(tmp_path / "book.xlsx", "w") as archive:
        archive.writestr("sheet", "1")
    (tmp_path / "binary").write_bytes(bytes(range(256)))
    (tmp_path / "cut").write_bytes("1 2 3".encode("utf-16")[:-1])
    causes = {"book.xlsx": "xlsx, ods", "binary": "binary data", "cut": "UTF-16", "no": "no file", ".": "a folder"}
    for name, cause in causes.items():
        with pytest.raises(AgcatError, match=cause):
            read_text(tmp_path / name)


def test_limits(tmp_path):
    with open(tmp_path / "large", "wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    with pytest.raises(LimitError, match="size"):
        read_text(tmp_path / "large")
    with pytest.raises(LimitError, match="length of a line"):
        list(read_lines(io.BytesIO(b"1" * (textfiles.LINE_CHARACTERS + 1)), "the pipe"))


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.binary())
def test_any_bytes_give_lines_or_an_error(data):
    try:
        text = "".join(line for batch in read_lines(io.BytesIO(data), "the pipe") for line in batch)
    except AgcatError as error:
        assert "the pipe" in str(error)
    else:
        assert not set(text) & set("\0\r\n")
