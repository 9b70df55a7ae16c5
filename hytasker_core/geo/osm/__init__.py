"""An OpenStreetMap file, turned into the streets around some places."""
