"""Turn the sheets and tracks that workers send back into reports."""
