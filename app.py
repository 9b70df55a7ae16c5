"""The app's entry point, which Streamlit runs for every page: wait for the libraries, then show the page."""

from pages.parts import engine

engine.wait()

from pages.parts.navigation import navigate  # noqa: E402  It imports the libraries that were waited for.

navigate()
