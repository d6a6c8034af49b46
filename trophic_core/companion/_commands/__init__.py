"""The `trophic` command and its subcommands."""
