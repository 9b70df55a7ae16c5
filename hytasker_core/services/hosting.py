"""Check how the app's host has set it up. This runs before the server starts, so it imports nothing slow."""

from hytasker_core.storage.store_settings import store_size_limit

__all__ = ["check_host_settings"]


def check_host_settings() -> None:
    """Refuse a limit for stored campaigns that cannot be read, now and not when somebody's work is to be saved."""
    store_size_limit()
