"""Logic programs in clingo's own language, which clingo reads and grounds for us."""
