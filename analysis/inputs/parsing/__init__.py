"""The text of a cell to a number, a date, a test result or an age group."""
