"""Plans and patterns built in plain Python: the report's heuristic, enumeration and column generation."""
