"""The largest inputs that are read."""

MAX_BYTES = 200 * 10**6
MAX_UNPACKED_BYTES = 10**9  # of the XML inside a workbook
MAX_ROWS = 5_000_000
MAX_COLUMNS = 2_000
MAX_GROUPS = 5_000
MAX_AGE = 120  # years
MAX_COUNT = 10**11  # five million such counts still add up inside a 64-bit integer
