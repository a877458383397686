"""The one model under every solver: the problem as arrays, timing, journeys and resources."""
