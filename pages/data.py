"""Data: load towers and calls."""

from pages.parts.navigation import enter_page

enter_page()
