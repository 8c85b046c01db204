"""The Python API on galois arrays. Import its names from ``agcat``."""
