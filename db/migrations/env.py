"""Migrations run on the connection, and inside the transaction, of the `Store` that asks for them."""

from alembic import context

context.configure(connection=context.config.attributes["connection"], transactional_ddl=True, render_as_batch=True)
context.run_migrations()
