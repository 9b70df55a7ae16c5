"""Check how the app's host has set it up. This runs before the server starts, so it imports nothing slow."""

from hytasker_core.storage.store_settings import store_size_limit

__all__ = ["check_host_settings"]


def check_host_settings() -> None:
    """Raise an error if the size limit for stored campaigns is invalid, at start-up rather than at the first save."""
    store_size_limit()
