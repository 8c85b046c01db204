"""Finite fields, compiled linear algebra, polynomials and numerical semigroups."""
