"""One module for each command, with the same name. Each has a `command`."""
