"""Where dashboard.py, pages/, .streamlit/ and sample_data/ are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent

# A wheel carries them inside the package, to keep such common names out of site-packages.
HOME = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent
