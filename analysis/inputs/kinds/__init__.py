"""One module for each kind of table: selected rows to survey objects."""
