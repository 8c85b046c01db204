"""`python -m agcat` is the command line."""

from agcat.cli.main import run

run()
