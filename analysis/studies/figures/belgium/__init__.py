"""The figures of the Belgian study."""
