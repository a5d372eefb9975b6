"""The figures of the Polish study."""
