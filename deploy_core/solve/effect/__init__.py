"""The effect of a change, told apart from the luck of the search."""
