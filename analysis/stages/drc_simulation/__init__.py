"""The DR Congo draft's simulation study: the competing-rates model fitted to an epidemic."""
