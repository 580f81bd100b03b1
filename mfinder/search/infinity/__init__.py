"""Proofs that no model is finite, after Claessen and Lillieström's Infinox."""
