"""Which rows and columns of a grid hold the data."""
