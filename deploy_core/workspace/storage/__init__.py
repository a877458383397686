"""The data folder, the SQLite store in it, and the stored format."""
