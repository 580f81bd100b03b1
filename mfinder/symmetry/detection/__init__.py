"""Finding the symmetries of data, symbols and ground clauses, mostly in coloured graphs."""
