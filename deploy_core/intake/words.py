"""Text reduced to what matters when names are compared."""

import re
import unicodedata
from functools import lru_cache

_GAPS = re.compile(r"[\W_]+")
_UNACCENTED = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae"})  # noqa: RUF001


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """In lower case, without accents, and with single spaces in place of punctuation."""
    text = text.casefold()
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text.translate(_UNACCENTED))
        text = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return _GAPS.sub(" ", text).strip()
