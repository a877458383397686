"""Streamlit pieces, from which `dashboard.py` and `pages/` are laid out."""
