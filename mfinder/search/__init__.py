"""The search for a model: which sizes to try, by which route, and within which limits."""
