"""agcat: a catalog of algebraic-geometry codes. docs/python.md describes these names."""

__version__ = "0.1.0"
