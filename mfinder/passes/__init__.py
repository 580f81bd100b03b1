"""Passes: each turns a problem into a simpler one, and says how to turn a model back."""
