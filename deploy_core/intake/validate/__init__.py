"""Errors and warnings that need more than one cell to see."""
