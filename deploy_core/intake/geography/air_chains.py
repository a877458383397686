"""Finds the airfields at which an aircraft can refuel on a trip beyond its range."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from deploy_core.intake.geography.globe import point_of
from deploy_core.intake.geography.place_index import MAJOR, REGIONAL, KnownPlace, place_index, rows_of
from deploy_core.intake.geography.vectors import miles_between, unit_vectors
from deploy_core.scenario import Port

# Airfields at which long airlifts usually stop, by ICAO code.
STAGING_FIELDS = (
    *("KBGR", "CYQX", "CYYR", "CYYT", "BGSF", "BIKF", "EINN", "EGPK", "LPLA", "TXKF", "GVAC", "GCLP", "FHAW"),
    *("LERT", "LICZ", "LGSA", "LCLK", "ETAR", "HDAM", "OTBH", "OOMS", "FJDG", "VRMM", "VCBI", "VTBU", "WSSS"),
    *("KSUU", "KTCM", "PAED", "PACD", "PASY", "PHNL", "PMDY", "PWAK", "PKWA", "PGUA", "RJTY", "RJSM", "RODN"),
    *("NSTU", "NFFN", "YPDN", "TJSJ", "TBPB", "SBNT", "GOBD", "DGAA", "HUEN", "HKJK"),
)
# Foreign aircraft cannot count on landing in these. They serve if the cargo goes there, or nothing else will do.
AVOIDED = ("AF", "BY", "CN", "CU", "IR", "KP", "LY", "MM", "RU", "SD", "SO", "SY", "UA", "VE", "YE")
# What a stop costs, as shares of the range.
ANY_STOP, NEW_STOP = 0.1, 0.15
OFF_THE_USUAL_WAY, ABROAD, SMALL_FIELD = 0.2, 0.45, 0.15  # for one that is no staging field
IN_AVOIDED_COUNTRY = 10.0
HASTE = 1.2  # the search finds a chain this near the best with far less work


class AirChains:
    """For one range and runway. Of the known airfields, only the best in each square of the map is tried."""

    def __init__(
        self, reach: float, runway: float, countries: set[str], is_refused: Callable[[str], bool]
    ) -> None:
        index, (rows, vectors) = place_index(), rows_of("air")
        self._reach, self._is_refused = reach, is_refused
        staging = {entry.point for code in STAGING_FIELDS for entry in index.coded(code)}
        feet, ranks = index.runways[rows], index.sizes[rows]
        fit = (ranks >= REGIONAL) & ((feet >= runway) | ((feet == 0) & (ranks >= MAJOR)))
        rows, vectors, feet, ranks = rows[fit], vectors[fit], feet[fit], ranks[fit]
        is_home = np.isin(index.countries[rows], [code.encode() for code in countries])
        is_usual = np.array([tuple(point) in staging for point in index.points[rows].tolist()])
        is_avoided = np.isin(index.countries[rows], [code.encode() for code in AVOIDED]) & ~is_home
        unusual = OFF_THE_USUAL_WAY + ABROAD * ~is_home + SMALL_FIELD * (3 - ranks) / 2
        costs = ANY_STOP + NEW_STOP + unusual * ~is_usual + IN_AVOIDED_COUNTRY * is_avoided
        order = np.lexsort((-feet.astype(int), costs))
        squares = np.floor(index.points[rows[order]] / min(2.0, reach / 400)) @ [10_000, 1]
        best = order[np.unique(squares, return_index=True)[1]]
        self._rows, self._vectors, self._costs = rows[best], vectors[best], costs[best] * reach

    def stops(self, start: Port, end: Port, present: list[Port]) -> list[Port | KnownPlace] | None:
        """Between the two, preferring those that are `present` already. None if there is no chain."""
        ports = [start, end, *present]
        vectors = np.vstack([unit_vectors([point_of(port) for port in ports]), self._vectors])  # type: ignore[arg-type]
        costs = np.concatenate([[0, 0], np.full(len(present), ANY_STOP * self._reach), self._costs])
        limits = np.full(len(vectors), self._reach - 1)  # lanes are rounded to whole miles
        limits[:2] /= [2 if port.fuel == "no" else 1 for port in (start, end)]
        while (chain := _cheapest(vectors, costs, limits)) is not None:
            found = [
                ports[n] if n < len(ports) else place_index().entry(self._rows[n - len(ports)]) for n in chain
            ]
            refused = [
                n
                for n, stop in zip(chain, found, strict=True)
                if isinstance(stop, KnownPlace) and self._is_refused(stop.code)
            ]
            if not refused:
                return found
            costs[refused] = math.inf
        return None


def _cheapest(
    vectors: NDArray[np.float64], costs: NDArray[np.float64], limits: NDArray[np.float64]
) -> list[int] | None:
    """A* from point 0 to point 1. It gives the points between."""
    to_go = HASTE * miles_between(vectors, vectors[1:2])[:, 0]
    spent, previous = np.full(len(vectors), math.inf), np.zeros(len(vectors), int)
    outlook, is_done = spent.copy(), np.zeros(len(vectors), bool)
    spent[0] = outlook[0] = 0
    while (here := int(outlook.argmin())) != 1 and outlook[here] < math.inf:
        is_done[here], outlook[here] = True, math.inf
        miles = miles_between(vectors, vectors[here : here + 1])[:, 0]
        onward = spent[here] + miles + costs
        better = (miles <= np.minimum(limits, limits[here])) & (onward < spent) & ~is_done
        spent[better], previous[better], outlook[better] = onward[better], here, (onward + to_go)[better]
    if spent[1] == math.inf:
        return None
    chain = [int(previous[1])]
    while chain[-1]:
        chain.append(int(previous[chain[-1]]))
    return chain[-2::-1]
