"""The value that gives a target factor of safety."""
