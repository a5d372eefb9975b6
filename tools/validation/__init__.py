"""Fits to real surveys, set beside what other programs give: `make validate`."""
