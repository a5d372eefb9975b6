"""Our own simulation study: the competing-rates model fitted to surveys of an epidemic."""
