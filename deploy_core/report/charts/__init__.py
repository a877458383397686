"""Plotly drawings of the data in `report`."""
