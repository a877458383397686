"""Easier problems that every valid plan also solves, so that their optima are bounds.

Each simplification errs the same way: sooner, roomier or cheaper than the rules allow.
"""
