"""Planning again after a change, within pins."""
