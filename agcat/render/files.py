"""Writes a file whole or not at all."""

import os
import shutil
import tempfile
from collections.abc import Iterable
from pathlib import Path

from agcat.errors import AgcatError


def write_file(path: Path, pieces: Iterable[bytes]) -> None:
    try:
        if path.exists() and not path.is_file():  # a pipe or a device is written in place; a folder fails
            with path.open("wb") as stream:
                stream.writelines(pieces)
            return
        target = path.resolve()
        if target.exists():
            with target.open("r+b") as old:  # also refuses a file that is write-protected
                if old.read(16) == b"SQLite format 3\0":
                    raise AgcatError(f"{path} is a database, and was not overwritten; choose another file.")
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=".agcat-") as scratch:
            draft = Path(scratch) / "draft"
            with draft.open("wb") as stream:
                stream.writelines(pieces)
            if target.exists():
                shutil.copymode(target, draft)
            os.replace(draft, target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise AgcatError(f"cannot write {path}: {error.strerror}. Choose another place, or make room.") from None
