"""The `hytasker` command, one module a subcommand."""
