"""A plan as people read it: sentences, tables and each chart's data. Only `charts` knows Plotly."""
