"""One colour for one meaning, everywhere.

Colours that meet on a chart differ in lightness as well as hue, so they survive greyscale and colour
blindness. Trouble also gets a shape of its own.
"""

INK = "#17263A"
MUTED = "#566578"
GRID = "#E2E7EE"
PAPER = "#FFFFFF"

CARGO = "#2F6FAB"  # cargo on the move, or delivered
CARGO_WASH = "#E1ECF7"
LATE = "#E2682B"

LOADING = "#0C2340"
UNLOADING = "#EDB52E"
EMPTY = "#C3DAEF"
WAITING = "#9AA5B3"

IDLE = "#F7F8FA"
REDUCED = "#C264A5"
CLOSED = "#C5CAD2"
SHARE_SCALE = ("#D5E5F5", "#8DB8DF", CARGO, LOADING)
AMOUNT_SCALE = ("#D3ECE4", "#7CC3B0", "#23826F", "#08382F")
