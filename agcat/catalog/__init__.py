"""The database, and the best codes that follow from it."""
