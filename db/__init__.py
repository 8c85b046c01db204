"""Migrations, the list of the default catalog, and the shipped reference figures."""
