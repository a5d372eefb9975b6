"""Our fits to the records of each province, or to their synthetic stand-in."""
