"""The one error that users are meant to see."""


class HyTaskerError(ValueError):
    """Bad input. The message is plain text that names the cause and the mend."""
