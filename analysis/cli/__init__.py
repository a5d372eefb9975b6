"""Command-line arguments to calls of the public functions."""
