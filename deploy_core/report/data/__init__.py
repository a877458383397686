"""The figures behind each table and chart, as plain data."""
