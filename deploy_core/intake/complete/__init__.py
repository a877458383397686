"""Records become a scenario: what the files leave out is filled in, and reported."""
