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
LATE_DARK = "#B55322"  # behind white text

LOADING = "#0C2340"
UNLOADING = "#EDB52E"
EMPTY = "#C3DAEF"
WAITING = "#9AA5B3"

AIR = "#4A2A78"
GROUND = "#9C7F52"
GROUND_FAINT = "#D9CCB4"
WATER = "#E3EEF8"
LAND = "#FBFAF6"
COAST = "#B9C4D0"

IDLE = "#F7F8FA"
REDUCED = "#C264A5"
CLOSED = "#C5CAD2"
SHARE_SCALE = ("#D5E5F5", "#8DB8DF", CARGO, LOADING)
MODES = {"sea": CARGO, "air": AIR, "land": GROUND}
AMOUNT_SCALE = ("#D3ECE4", "#7CC3B0", "#23826F", "#08382F")
