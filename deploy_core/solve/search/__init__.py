"""Simulated annealing over itineraries: its threads, its schedules, and the compiled kernel."""
