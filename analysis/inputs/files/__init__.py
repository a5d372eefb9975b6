"""A text file, workbook or DataFrame to a grid of text. Knows no column names."""
