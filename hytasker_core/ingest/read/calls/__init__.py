"""Calls and towers, made into a dataset within an area."""
