"""Guesses: searches among models of a special kind. They can find a model, and prove nothing."""
