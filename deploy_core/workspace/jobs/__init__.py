"""Work done in child processes, and the queue for cores."""
