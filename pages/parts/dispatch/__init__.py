"""The parts of the Dispatch page."""
