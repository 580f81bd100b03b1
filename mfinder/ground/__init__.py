"""Grounding: a problem and its sizes become a SAT or EUF problem, and a solution a model."""
