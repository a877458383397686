"""How much is read. Each is well above real use, and is checked before memory is spent."""

MOST_BYTES = 50_000_000  # in one file
MOST_UNPACKED = 100_000_000  # in one zip or workbook
MOST_FILES = 500  # in one zip
MOST_ROWS = 100_000  # in one table
MOST_LINES = 3 * MOST_ROWS  # in one file or sheet, blank ones included
MOST_CELLS = 10_000_000
MOST_UNITS = 10_000
MOST_DAYS = 3_660
MOST_LOOKED_UP = 1_000  # place names
MOST_PORTS_TO_JOIN = 300  # of one mode, where lanes are estimated
