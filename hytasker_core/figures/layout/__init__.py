"""Lay out a picture with matplotlib: text that fits, a legend, and the page of paper or the slide."""
