"""Symmetry-breaking schemes, one to a file, and the ledger that lets them combine."""
