"""The Python library. Import its names from `hytasker_core`.

This is a thin front on the services: it checks plain arguments, calls a service, and turns the issues that come back
into Python warnings and errors.
"""
