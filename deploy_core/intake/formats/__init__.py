"""Files become grids of text: CSV, workbooks and archives."""
