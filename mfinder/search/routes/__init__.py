"""Routes: the ways to find a model of given sizes, or to refute them."""
