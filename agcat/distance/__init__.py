"""Lower bounds, light words, exhaustive search and bounds on all linear codes."""
