"""What outlasts a page: each browser's inputs, the job that is planning them, and its result."""
