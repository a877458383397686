"""Place names as keys, and what words such as "AFB" or "Port of" say about the kind of place."""

import re
from enum import Enum

from deploy_core.intake.words import folded


class Hint(Enum):
    """Each value is a pattern for the words, which may start or end a name. The first that matches counts."""

    AIR_BASE = (
        "(air force|air reserve|air national guard|air guard|space force|air|aerial) ?(base|station)"
        "|(naval|navy|marine corps|coast guard) air (station|facility|base)|army (air ?field|heliport)"
        "|military (air ?base|airport|air ?field)|base (aerea|aerienne)( de)?|fliegerhorst"
        "|(raf|raaf|rnzaf)( base| station)?"
        "|afb|afs|ab|arb|angb|sfb|aaf|ahp|nas( jrb)?|naf|mcas|mcaf|rnas"
    )
    NAVAL_BASE = (
        "(us )?(naval|navy) (station|base|support (facility|activity)|weapons station|shipyard|port|yard)"
        "|(military )?ocean terminal|fleet activities|navsta|navbase|hmnb|nsa|nsf|nws|ns|nb"
    )
    POST = (
        "joint (reserve )?base|marine corps (logistics )?base|(us )?(army )?garrison|(military|army) (base|camp|post)"
        "|army depot|training (area|cent(er|re))|canadian forces base|barracks|kaserne|usag|mclb|mcb|cfb|jb"
    )
    AIRPORT = (
        "((international|intl|int l|regional|municipal|national|domestic) )?"
        "(airport|air ?field|air ?strip|aerodrome|aeroporto?|aeropuerto|apt)|international|intl|apo[de]"
    )
    SEAPORT = (
        "(the )?(sea ?)?port( of| de)?|puerto de|porto de|harbou?r|(container|ferry|marine) (terminal|port)"
        "|docks?|wharf|spo[de]"
    )
    DEPOT = (
        "unhrd|unicef|unhcr|wfp|ifrc|icrc|iom|msf|ocha|usaid|fema|dla|un|red cross|red crescent"
        "|((main|central|regional|field|forward|humanitarian|relief|logistics?|supply|distribution|staging) )*"
        "(warehouses?|depot|hub|stockpile|stores?|base|office|cent(er|re)|area|hq|hospital)"
        "|supply division|(refugee|idp) (camp|settlement)|distribution"
    )


MILITARY = (Hint.AIR_BASE, Hint.NAVAL_BASE, Hint.POST)

_AT_AN_END = {hint: re.compile(f"^(?:{hint.value}) | (?:{hint.value})$") for hint in Hint}
_IN_FULL = {"st": "saint", "ste": "sainte", "ft": "fort", "mt": "mount", "pt": "port", "sta": "santa"}
_ARTICLE = re.compile(r"^(the|al|el|ad|an|ar|as|ash|at|az) (?=...)")
_PADDING = re.compile(r" (city|town|island|islands)$")


def words_of(name: str) -> str:
    words = folded(re.sub("['’‘`ʻʼ]", "", name).replace("&", " and ")).replace("ð", "d").split()  # noqa: RUF001
    return " ".join(_IN_FULL.get(word, word) for word in words)


def name_key(name: str) -> str:
    """Without spaces, since "Hai Phong" is "Haiphong" and "Mc Guire" is "McGuire"."""
    return words_of(name).replace(" ", "")


def short_key(name: str) -> str:
    """Also without an article, or a last word such as "City"."""
    return _PADDING.sub("", _ARTICLE.sub("", words_of(name))).replace(" ", "")


def without_hints(name: str) -> tuple[str, Hint | None]:
    """The rest of a name, and the most telling of the hints that were taken off it."""
    words, found = words_of(name), set()
    while hint := next((hint for hint, pattern in _AT_AN_END.items() if pattern.search(words)), None):
        words = _AT_AN_END[hint].sub("", words, count=1)
        found.add(hint)
    return words, next((hint for hint in Hint if hint in found), None)
