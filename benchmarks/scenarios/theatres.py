"""Real places at approximate coordinates. Nothing here says what any of them can handle."""

from dataclasses import dataclass
from typing import NamedTuple

HOME = "home"  # the land where cargo starts


class Place(NamedTuple):
    name: str
    latitude: float
    longitude: float
    land: str = ""  # places on the same land are joined by road or rail

    @property
    def id(self) -> str:
        return self.name.upper().replace(" ", "_")


@dataclass(frozen=True)
class Theatre:
    """In each list, places come in order of importance, since small scenarios take only the first few."""

    sites: tuple[Place, ...]
    seaports: tuple[Place, ...]
    airfields: tuple[Place, ...]
    headlands: tuple[Place, ...]  # turning points at sea
    seaways: tuple[str, ...]  # chains of seaports and headlands, with open water between neighbours


ATLANTIC = Theatre(
    sites=(
        Place("Petawawa", 45.90, -77.28, HOME),
        Place("Fayetteville", 35.05, -78.88, HOME),
        Place("Watertown", 43.97, -75.91, HOME),
        Place("Columbus", 32.46, -84.99, HOME),
        Place("Oromocto", 45.85, -66.48, HOME),
        Place("Leesville", 31.14, -93.26, HOME),
        Place("Rock Island", 41.51, -90.58, HOME),
        Place("Ostersund", 63.18, 14.64, "north"),
        Place("Skovde", 58.39, 13.85, "north"),
        Place("Rovaniemi", 66.50, 25.73, "north"),
        Place("Bardufoss", 69.06, 18.52, "north"),
        Place("Kaunas", 54.90, 23.90, "baltic"),
        Place("Tartu", 58.38, 26.72, "baltic"),
    ),
    seaports=(
        Place("Baltimore", 39.25, -76.55, HOME),
        Place("Halifax", 44.64, -63.57, HOME),
        Place("Jacksonville", 30.39, -81.54, HOME),
        Place("Wilmington", 34.19, -77.95, HOME),
        Place("Mobile", 30.69, -88.04, HOME),
        Place("Gothenburg", 57.69, 11.86, "north"),
        Place("Trondheim", 63.44, 10.40, "north"),
        Place("Narvik", 68.43, 17.42, "north"),
        Place("Klaipeda", 55.70, 21.12, "baltic"),
        Place("Riga", 57.03, 24.08, "baltic"),
    ),
    airfields=(
        Place("Ottawa Airport", 45.32, -75.67, HOME),
        Place("Raleigh Airport", 35.88, -78.79, HOME),
        Place("Memphis Airport", 35.04, -89.98, HOME),
        Place("Vaernes Airport", 63.46, 10.92, "north"),
        Place("Lulea Airport", 65.54, 22.12, "north"),
        Place("Siauliai Airport", 55.89, 23.39, "baltic"),
    ),
    headlands=(
        Place("Keys", 24.2, -82.9),
        Place("Miami", 25.0, -79.9),
        Place("Hatteras", 34.8, -75.0),
        Place("Henry", 36.9, -75.8),
        Place("Race", 45.8, -52.8),
        Place("Fair Isle", 59.7, -2.0),
        Place("Stad", 62.5, 4.6),
        Place("Skaw", 57.9, 10.7),
        Place("Fehmarn", 54.6, 11.1),
        Place("Irbe", 57.8, 21.6),
    ),
    seaways=(
        "Mobile - Keys - Miami - Hatteras - Race - Fair Isle - Skaw - Fehmarn - Irbe - Riga",
        "Miami - Jacksonville - Wilmington - Hatteras - Henry - Baltimore",
        "Henry - Halifax - Race",
        "Fair Isle - Stad - Trondheim - Narvik - Stad - Skaw - Gothenburg - Fehmarn - Klaipeda - Irbe",
    ),
)

PACIFIC = Theatre(
    sites=(
        Place("Barstow", 34.90, -117.02, HOME),
        Place("Yakima", 46.60, -120.51, HOME),
        Place("Ogden", 41.22, -111.97, HOME),
        Place("Tucson", 32.22, -110.97, HOME),
        Place("Edmonton", 53.55, -113.49, HOME),
        Place("Rockhampton", -23.38, 150.51, "australia"),
        Place("Toowoomba", -27.56, 151.95, "australia"),
        Place("Mount Isa", -20.73, 139.49, "australia"),
        Place("Waiouru", -39.48, 175.67, "new zealand"),
    ),
    seaports=(
        Place("Long Beach", 33.75, -118.21, HOME),
        Place("Portland", 45.63, -122.77, HOME),
        Place("Richmond", 37.91, -122.36, HOME),
        Place("Brisbane", -27.38, 153.17, "australia"),
        Place("Townsville", -19.25, 146.83, "australia"),
        Place("Tauranga", -37.65, 176.18, "new zealand"),
    ),
    airfields=(
        Place("Ontario Airport", 34.06, -117.60, HOME),
        Place("Spokane Airport", 47.62, -117.53, HOME),
        Place("Wellcamp Airport", -27.56, 151.79, "australia"),
        Place("Auckland Airport", -37.01, 174.79, "new zealand"),
    ),
    headlands=(
        Place("Columbia Bar", 46.2, -124.3),
        Place("Conception", 34.2, -120.8),
        Place("Fiji", -19.8, 178.0),
        Place("Sandy Cape", -24.2, 153.8),
    ),
    seaways=(
        "Portland - Columbia Bar - Richmond - Conception - Long Beach - Fiji - Brisbane - Tauranga - Fiji",
        "Columbia Bar - Fiji - Richmond",
        "Fiji - Townsville - Sandy Cape - Brisbane",
    ),
)

THEATRES = {"atlantic": ATLANTIC, "pacific": PACIFIC}

# The first seaport is the hub.
CARIBBEAN = Theatre(
    sites=(),
    seaports=(
        Place("Kingston", 17.98, -76.82),
        Place("Cartagena", 10.40, -75.53),
        Place("Caucedo", 18.42, -69.63),
        Place("Colon", 9.36, -79.90),
        Place("Willemstad", 12.11, -68.93),
        Place("Limon", 9.99, -83.02),
        Place("Ponce", 17.97, -66.62),
        Place("George Town", 19.30, -81.38),
        Place("Puerto Cortes", 15.84, -87.95),
        Place("Port of Spain", 10.65, -61.52),
        Place("Castries", 14.01, -60.99),
        Place("Belize City", 17.48, -88.20),
    ),
    airfields=(),
    headlands=(Place("Beata", 17.4, -71.5), Place("Gallinas", 12.7, -71.7), Place("Pedro", 17.5, -78.0)),
    seaways=(
        "Kingston - Beata - Caucedo - Ponce - Castries - Port of Spain - Willemstad - Gallinas - Cartagena",
        "Cartagena - Kingston - Colon - Limon - Kingston - Willemstad - Caucedo",
        "Kingston - Pedro - George Town - Belize City - Puerto Cortes - Pedro",
        "Cartagena - Colon",
        "Castries - Beata - Port of Spain",
    ),
)
