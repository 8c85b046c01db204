"""The one place that turns the bytes of a user's file into text.

UTF-8, UTF-16 and UTF-32 are recognised with or without a byte-order mark. A byte that is not UTF-8
is read as Windows-1252, where that cannot change a number: digits, dashes, quotes and spaces are the
same in every Windows code page, and the signs that differ (², ×, ½, …) become `UNKNOWN`, which no
parser accepts.
"""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from agcat import limits
from agcat.errors import AgcatError

UNKNOWN = "\ufffd"
LINE_CHARACTERS = 16 * 10**6

_CHUNK = 2**20
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_FORMATS = {
    b"PK\x03\x04": "a zip archive or a workbook (xlsx, ods)",
    b"\xd0\xcf\x11\xe0": "an Office document (xls, doc)",
    b"\x1f\x8b": "compressed with gzip",
    b"%PDF": "a PDF document",
    b"{\\rtf": "a rich-text document",
    b"\x93NUMPY": "a NumPy array",
    b"SQLite format 3": "a database",
}
_BINARY = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_LINE_END = re.compile("\r{1,2}\n|[\r\x85\u2028\u2029]")  # Python's csv writes CR CR LF on Windows
_LEGACY = str.maketrans(dict.fromkeys("¹²³¼½¾ªº·•×÷±", UNKNOWN))


def _legacy(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    text = error.object[error.start : error.end].decode("cp1252", "replace").translate(_LEGACY)
    # No Western word has three accented letters in a row: this is another script.
    foreign = text.isalpha() and re.search(b"[\xa1-\xff]{3}", error.object[max(0, error.start - 2) : error.end + 2])
    return UNKNOWN if foreign else text, error.end


codecs.register_error("agcat-legacy", _legacy)


def _encoding(head: bytes, name: str) -> str:
    for start, kind in _FORMATS.items():
        if head.startswith(start):
            raise AgcatError(f"{name} is {kind}, not text; save its content as plain text or CSV.")
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    # Without a mark: our files are mostly ASCII, whose high bytes are zero.
    zeros = "".join("0" if 2 * head[i::4].count(0) > len(head[i::4]) else "x" for i in range(4))
    return {"x000": "utf-32-le", "000x": "utf-32-be", "x0x0": "utf-16-le", "0x0x": "utf-16-be"}.get(zeros, "utf-8")


def _chunks(stream: BinaryIO, name: str) -> Iterator[bytes]:
    """The bytes as they arrive. The first piece is long enough to show the encoding."""
    read, head = getattr(stream, "read1", stream.read), b""
    try:
        while len(head) < 4 and not (head.endswith(b"\n") and 0 not in head and head.isascii()):
            if not (chunk := read(_CHUNK)):
                yield head
                return
            head += chunk
        yield head
        yield from iter(lambda: read(_CHUNK), b"")
    except OSError as error:
        raise AgcatError(f"{name} cannot be read: {error.strerror or error}.") from None


def _decoded(stream: BinaryIO, name: str) -> Iterator[str]:
    """The text in pieces, with a line feed for every line end."""
    chunks = _chunks(stream, name)
    chunk: bytes | None = next(chunks)
    encoding = _encoding((chunk or b"")[:4096], name)
    decoder = codecs.getincrementaldecoder(encoding)("agcat-legacy" if encoding == "utf-8" else "strict")
    last = "\n"
    while True:
        try:
            text = decoder.decode(chunk or b"", final=chunk is None)
        except UnicodeDecodeError:
            raise AgcatError(f"{name} is binary data or broken {encoding.upper()}; save it as UTF-8.") from None
        if _BINARY.search(text):
            raise AgcatError(f"{name} holds binary data or mixes encodings; save it as plain text in UTF-8.")
        if text:
            fresh = text.removeprefix("\n" if last == "\r" else "")
            fresh = fresh.lstrip("\ufeff" if last in "\r\n" else "")
            last = text[-1]
            # Joined files carry marks and DOS end-of-file signs in the middle.
            yield _LINE_END.sub("\n", fresh).replace("\x1a", " ").replace("\n\ufeff", "\n")
        if chunk is None:
            return
        chunk = next(chunks, None)


def open_file(path: Path) -> BinaryIO:
    """A user's file opened for reading, if it is within the size limit."""
    try:
        if path.is_dir():
            raise AgcatError(f"{path} is a folder; name a file in it.")
        limits.require(path.stat().st_size, limits.FILE_BYTES, f"the size in bytes of {path}")
        return path.open("rb")
    except FileNotFoundError:
        raise AgcatError(f"there is no file {path}; check its name and folder.") from None
    except OSError as error:
        raise AgcatError(f"{path} cannot be read: {error.strerror or error}.") from None
    except AgcatError:
        raise
    except ValueError:
        raise AgcatError(f"{str(path)!r} is no name of a file.") from None


def read_text(path: Path) -> str:
    """The whole of a user's file, with a line feed for every line end."""
    pieces, size = [], 0
    with open_file(path) as stream:
        for piece in _decoded(stream, str(path)):
            pieces.append(piece)
            size += len(piece)  # a pipe does not tell its size beforehand
            limits.require(size, limits.FILE_BYTES, f"the size of {path} so far")
    return "".join(pieces)


def read_lines(stream: BinaryIO, name: str) -> Iterator[list[str]]:
    """Batches of complete lines without their ends, each as soon as it has arrived. Blank lines are
    kept, so that a caller can count. ``name`` stands for the stream in messages."""
    rest = ""
    for piece in _decoded(stream, name):
        *lines, rest = (rest + piece).split("\n")
        longest = max(len(rest), len(lines[0]) if lines else 0)  # the others lie within one piece
        limits.require(longest, LINE_CHARACTERS, f"the length of a line of {name}")
        if lines:
            yield lines
    if rest:
        yield [rest]
