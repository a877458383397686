"""Grids of text become records: tables, headings, units and cells are recognised."""
