"""Results to CSV, JSON and HTML."""
