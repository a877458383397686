"""Easier problems that every valid plan also solves, so that their optima are bounds.

Each simplification errs the same way: sooner, roomier or cheaper than the rules allow. So a bound stays true
when a rule is added that only forbids plans. A rule that allows new ones, as hubs and hours did, must be taught
to every module here. Each module's docstring says which rules it counts.
"""
