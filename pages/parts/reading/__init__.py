"""The view of how a file was read, in which the visitor corrects it."""
