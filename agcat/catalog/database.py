"""Opening a catalog's file, migrating it, and transactions on it.

The file keeps SQLite's rollback journal, so that a catalog is one file and reading it writes nothing.
A writer holds its changes in memory until it commits, and readers wait only for that moment.
"""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import resources
from pathlib import Path

from sqlalchemy import Connection, NullPool, create_engine
from sqlalchemy.exc import DBAPIError

from agcat.catalog.schema import APPLICATION_ID, REVISIONS
from agcat.errors import AgcatError

PATIENCE = 300  # seconds to wait for another writer

_TROUBLES = {
    "NOTADB": "is not a database.\nGive the path of a catalog with --db, or a new path to `agcat build`.",
    "CORRUPT": "is damaged.\nRestore a copy, or move it away and run `agcat build`.",
    "READONLY": "is read-only, and was not changed.\nMake it and its folder writable, or work on a copy with --db.",
    "CANTOPEN": "cannot be opened.\nCheck that its folder exists, and the permissions.",
    "FULL": "could not be written: the disk is full.\nThe catalog is intact; free some space and try again.",
    "IOERR": "could not be read or written; the disk may be full.\nFree some space and run the command again.",
    "BUSY": "is locked by another program.\nWait for it to finish, and run the command again.",
}


class Database:
    """With ``create``, a missing file is made by the first write, and reads see an empty catalog until then."""

    def __init__(self, path: Path, create: bool = False) -> None:
        self.path, self._create = path, create
        if path.is_dir() or (create and not path.absolute().parent.is_dir()):
            cause = "it is a folder" if path.is_dir() else "its folder does not exist"
            raise AgcatError(f"{path} cannot be a catalog: {cause}. Give the path of a file with --db.")
        self._engine = create_engine("sqlite://", creator=self._connect, poolclass=NullPool)
        self.ready = False
        revision = None
        if path.exists():
            with self._transaction("BEGIN") as connection:
                revision = self._revision(connection)
        if revision is None and not create:
            raise AgcatError(
                f"there is no catalog at {path}.\nRun `agcat build` to make one, or name another with --db or AGCAT_DB."
            )
        self.ready = revision == REVISIONS[-1]
        if revision is not None and not self.ready:
            with self.writing():
                pass

    def _connect(self) -> sqlite3.Connection:
        # Even a reader asks for write access, which it needs to undo the work of a killed writer.
        address = f"{self.path.absolute().as_uri()}?mode={'rwc' if self._create else 'rw'}"
        connection = sqlite3.connect(address, uri=True, timeout=PATIENCE, isolation_level=None)
        connection.execute("PRAGMA foreign_keys = ON")
        return connection

    @contextmanager
    def _transaction(self, *begin: str) -> Iterator[Connection]:
        try:
            with self._engine.begin() as connection:
                for statement in begin:
                    connection.exec_driver_sql(statement)
                yield connection
        except DBAPIError as error:
            code = getattr(error.orig, "sqlite_errorname", "_").split("_")[1]
            trouble = _TROUBLES.get(
                code, f"is not a sound catalog ({error.orig}).\nRun `agcat verify`, or build a new one."
            )
            raise AgcatError(f"{self.path} {trouble}") from error
        except json.JSONDecodeError as error:
            raise AgcatError(f"{self.path} {_TROUBLES['CORRUPT']}") from error

    def _revision(self, connection: Connection) -> str | None:
        """The file's format, or None if it is empty."""
        # SQLite takes a file of one byte for an empty database.
        tables = set(connection.exec_driver_sql("SELECT name FROM sqlite_master").scalars())
        if self.path.stat().st_size == 1:
            raise AgcatError(f"{self.path} {_TROUBLES['NOTADB']}")
        if not tables:
            return None
        if (
            "alembic_version" not in tables
            or connection.exec_driver_sql("PRAGMA application_id").scalar() != APPLICATION_ID
        ):
            raise AgcatError(f"{self.path} is a database, but not an agcat catalog.\nGive another path with --db.")
        revision = str(connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar())
        if revision not in REVISIONS:
            raise AgcatError(
                f"{self.path} has the format {revision}, from a newer version of agcat, and was not touched.\n"
                "Upgrade agcat to use it."
            )
        return revision

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        with self._transaction("BEGIN") as connection:
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """All or nothing, and one writer at a time."""
        with self._transaction("PRAGMA cache_spill = OFF", "BEGIN IMMEDIATE") as connection:
            if self._revision(connection) != REVISIONS[-1]:
                _migrate(connection)
            yield connection
        self.ready = True


def _migrate(connection: Connection) -> None:
    from alembic import command, config

    settings = config.Config(attributes={"connection": connection})
    settings.set_main_option("script_location", str(resources.files("agcat_db") / "migrations").replace("%", "%%"))
    command.upgrade(settings, REVISIONS[-1])
    connection.exec_driver_sql(f"PRAGMA application_id = {APPLICATION_ID}")
