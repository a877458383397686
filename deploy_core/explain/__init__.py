"""Can it be done, why not, and what would fix it: plain data, with sentences in plain text."""
