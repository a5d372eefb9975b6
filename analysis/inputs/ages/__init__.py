"""Age columns to intervals in years."""
