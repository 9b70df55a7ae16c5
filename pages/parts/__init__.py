"""Widgets and visitor state that the pages share."""
