"""Tools for working on the repository. Not part of the package."""
