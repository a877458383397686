"""Places, sea routes and land, offline. Only `globe` and `passages` are cheap to import."""
