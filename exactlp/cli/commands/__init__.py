"""One file for each subcommand. It defines `command`, whose function returns the exit status."""
