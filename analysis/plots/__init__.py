"""Results to figures. Never fits."""
