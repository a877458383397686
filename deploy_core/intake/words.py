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


@lru_cache(maxsize=4096)
def tokens_of(text: str) -> tuple[str, ...]:
    """Runs of letters and of digits, so that C130J is C-130 J."""
    return tuple(re.findall(r"[^\W\d]+|\d+", folded(text)))


def word_set(words: str) -> frozenset[str]:
    return frozenset(words.split())
