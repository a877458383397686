"""Seeded scenarios, and measurements of the planner on them."""
