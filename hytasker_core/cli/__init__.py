"""The `hytasker` command: a module for each subcommand, and one for each group of flags that they share."""
