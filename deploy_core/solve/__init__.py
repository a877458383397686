"""Makes plans: pattern generators, the integer program that selects among them, and bounds."""
