"""The relay-lint command, for environments without Node."""
