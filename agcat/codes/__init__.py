"""Chains of codes, their labels, their matrices and their decoders."""
