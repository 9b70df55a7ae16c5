"""The use cases that the library, the commands and the pages share."""
