"""Files to validated, frozen survey objects."""
