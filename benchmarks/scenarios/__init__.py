"""The kinds of invented scenario that `benchmarks.generate` makes."""
