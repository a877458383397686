"""Stress tests: one plan, replanned for each of many losses."""
