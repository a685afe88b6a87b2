"""The workbench: a local page that follows a grammar as it is edited."""
