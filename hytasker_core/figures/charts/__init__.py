"""Plotly charts, one module a subject."""
