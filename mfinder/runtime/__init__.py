"""Processes, limits and signals: how work is kept under control."""
