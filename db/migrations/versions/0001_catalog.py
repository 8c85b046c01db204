"""Curves, codes, their bounds, and imported tables."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "curves",
        sa.Column("label", sa.Text, primary_key=True),
        sa.Column("family", sa.Text, nullable=False),
        sa.Column("field", sa.Integer, nullable=False),
        sa.Column("n", sa.Integer, nullable=False),
        sa.Column("genus", sa.Integer, nullable=False),
        sa.Column("checked", sa.Boolean, nullable=False),
        sa.Column("fingerprint", sa.Text, nullable=False),
        sa.Column("definition", sa.Text),
        sa.Column("facts", sa.JSON, nullable=False),
        sa.Column("dimension_set", sa.JSON, nullable=False),
        sa.Column("isometry_dual", sa.JSON, nullable=False),
        sa.CheckConstraint("field >= 2 AND n >= 1 AND genus >= 0", name="curve_sizes"),
    )
    op.create_table(
        "codes",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("label", sa.Text, nullable=False, unique=True),
        sa.Column("curve", sa.Text, sa.ForeignKey("curves.label", ondelete="CASCADE")),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("field", sa.Integer, nullable=False),
        sa.Column("n", sa.Integer, nullable=False),
        sa.Column("k", sa.Integer, nullable=False),
        sa.Column("d_lower", sa.Integer, nullable=False),
        sa.Column("d_upper", sa.Integer, nullable=False),
        sa.Column("parameter", sa.Integer),
        sa.Column("witness", sa.Text),
        sa.Column("effort", sa.Integer, nullable=False),
        sa.CheckConstraint("kind IN ('one-point', 'improved', 'divisor', 'dual', 'derived')", name="code_kind"),
        sa.CheckConstraint("1 <= k AND k <= n", name="code_dimension"),
        sa.CheckConstraint("1 <= d_lower AND d_lower <= d_upper AND d_upper <= n - k + 1", name="code_distance"),
    )
    # A catalog has few fields and lengths. Told so, SQLite skips over them to use an index for k or d alone.
    op.execute("ANALYZE sqlite_master")
    for name, columns, rows_for_each in [
        ("codes_by_size", ["field", "n", "k"], "50000 20000 1"),
        ("codes_by_distance", ["field", "n", "d_lower"], "50000 20000 1"),
        ("codes_by_curve", ["curve", "kind", "k"], "20000 10000 1"),
    ]:
        op.create_index(name, "codes", columns)
        op.execute(f"INSERT INTO sqlite_stat1 VALUES ('codes', '{name}', '500000 {rows_for_each}')")
    op.create_table(
        "bounds",
        sa.Column("code", sa.Integer, sa.ForeignKey("codes.id", ondelete="CASCADE"), primary_key=True),
        sa.Column("upper", sa.Boolean, primary_key=True),
        sa.Column("name", sa.Text, primary_key=True),
        sa.Column("value", sa.Integer, nullable=False),
        sa.Column("reason", sa.Text, nullable=False),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "imported",
        sa.Column("field", sa.Integer, primary_key=True),
        sa.Column("n", sa.Integer, primary_key=True),
        sa.Column("k", sa.Integer, primary_key=True),
        sa.Column("source", sa.Text, primary_key=True),
        sa.Column("lower", sa.Integer, nullable=False),
        sa.Column("upper", sa.Integer, nullable=False),
        sa.CheckConstraint("1 <= k AND k <= n AND 1 <= lower AND lower <= upper", name="imported_sizes"),
        sqlite_with_rowid=False,
    )
