"""Readers and writers, one of each per language."""
