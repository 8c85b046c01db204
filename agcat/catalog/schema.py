"""The tables as the code sees them. The migrations in `agcat_db` create them, with their constraints and indexes."""

from sqlalchemy import JSON, Boolean, Column, Integer, MetaData, Table, Text

#: Every format that a release has written, the oldest first.
REVISIONS = ("0001",)
#: "agct", in the file's header.
APPLICATION_ID = 0x61676374

metadata = MetaData()

curves = Table(
    "curves",
    metadata,
    Column("label", Text, primary_key=True),
    Column("family", Text),
    Column("field", Integer),
    Column("n", Integer),
    Column("genus", Integer),
    Column("checked", Boolean),  # whether the order bound's premise was tested, or rests on the plugin's word
    Column("fingerprint", Text),
    Column("definition", Text),  # of a curve that came from a file
    Column("facts", JSON),
    Column("dimension_set", JSON),
    Column("isometry_dual", JSON),
)

codes = Table(
    "codes",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("label", Text),
    Column("curve", Text),
    Column("kind", Text),
    Column("field", Integer),
    Column("n", Integer),
    Column("k", Integer),
    Column("d_lower", Integer),  # these two repeat the best of the code's bounds, for the indexes
    Column("d_upper", Integer),
    Column("parameter", Integer),
    Column("witness", Text),
    Column("effort", Integer),
)

bounds = Table(
    "bounds",
    metadata,
    Column("code", Integer, primary_key=True),
    Column("upper", Boolean, primary_key=True),
    Column("name", Text, primary_key=True),
    Column("value", Integer),
    Column("reason", Text),
)

imported = Table(
    "imported",
    metadata,
    Column("field", Integer, primary_key=True),
    Column("n", Integer, primary_key=True),
    Column("k", Integer, primary_key=True),
    Column("source", Text, primary_key=True),
    Column("lower", Integer),
    Column("upper", Integer),
)
