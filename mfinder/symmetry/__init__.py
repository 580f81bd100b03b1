"""Static symmetry breaking: formulas that cut isomorphic copies but keep a model in every orbit."""
