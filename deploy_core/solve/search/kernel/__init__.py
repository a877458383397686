"""The compiled search over itineraries. Importing this package alone does not import numba."""
