"""A cargo type is any text. To know what can carry it, it is put in one of a few classes."""

import re
from functools import lru_cache

from deploy_core.intake.words import folded
from deploy_core.scenario.tables import PASSENGERS

GENERAL, CONTAINERS, VEHICLES, LIQUID = FREIGHT_CLASSES = "general", "containers", "vehicles", "liquid"
PEOPLE_WORDS = (PASSENGERS, "pax", "people", "personnel")

# The first that matches is used: a fuel truck is a vehicle, and fuel in drums is general cargo.
_WORDS = {
    PASSENGERS: r"^(passengers?|pax|people|personnel|troops|soldiers|evacuees|staff)$",
    CONTAINERS: r"container\w*|teus?|reefers?|iso",
    GENERAL: r"parts|spares|drums?|drummed|bottled|bagged|packaged|cans|kits?|pumps?|tents?|(water|storage) tanks?|"
    r"(vegetable|veg|cooking) oil",
    VEHICLES: r"veh(icle)?s?|trucks?|lorry|lorries|cars?|tanks?|armou?r(ed)?|wheeled|tracked|rolling( stock)?|"
    r"ro ?ro|trailers?|buses|ambulances?|helicopters?|(bull)?dozers?|excavators?|outsized?|oversized?",
    LIQUID: r"fuels?|diesel|petrol|petroleum|gasoline|kerosene|avgas|mogas|jet a ?1?|jp ?[58]|f ?[37]\d|pol|"
    r"crude|oil|liquids?|lng|lpg|class (iii|3)b?",
}
_DRY = (
    r"general|dry|break ?bulk|pallet\w*|food|rice|grain|wheat|maize|flour|cement|timber|steel|medic\w+|"
    r"shelter|ammo|ammunition|equipment|supplies|stores|nfis?"
)


@lru_cache(maxsize=4096)
def class_of(cargo_type: str) -> str | None:
    """None where its words do not say."""
    text = folded(cargo_type)
    found = next((name for name, words in _WORDS.items() if re.search(rf"\b({words})\b", text)), None)
    return found or (GENERAL if re.search(rf"\b({_DRY})\b", text) else None)
