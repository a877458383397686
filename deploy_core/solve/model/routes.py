"""Where each flow can be loaded and unloaded, for each role that a leg can play in a journey."""

import numpy as np

from deploy_core.solve.model.arrays import NEVER, Records
from deploy_core.solve.model.earliest import Earliest
from deploy_core.solve.model.eligibility import Eligibility

DIRECT, INBOUND, ONWARD = range(3)  # all the way; to a hub; from a hub
FURTHEST_CALL = 14  # the solvers offer cargo no leg through more calls than this

# Each is the fewest days, or NEVER.
ROUTE = np.dtype(
    [
        ("before", "i4"),  # from being ready to loading here
        ("onward", "i4"),  # from loading here to the destination
        ("after", "i4"),  # from unloading here to the destination
    ]
)


def routes_of(eligibility: Eligibility, earliest: Earliest) -> Records:
    """[flow, role, port]. With no hubs, DIRECT is the only role."""
    hubs = eligibility.hubs
    flows, ports = eligibility.to_poe.shape
    routes = np.empty((flows, 3 if len(hubs) else 1, ports), ROUTE)
    routes["before"], routes["after"] = eligibility.to_poe[:, None], eligibility.from_pod[:, None]
    routes["onward"] = earliest.least_last_leg_days[:, None]
    if len(hubs):
        inbound = routes[:, INBOUND]
        inbound["onward"], inbound["after"] = earliest.least_inbound_leg_days, earliest.days_from_hub
        to_poe = np.where(inbound["onward"] < NEVER, eligibility.to_poe, NEVER).min(axis=1)
        fed = np.full((flows, ports), NEVER)
        for hub in hubs:
            at_hub = np.where(inbound["after"][:, hub] < NEVER, to_poe, NEVER)
            np.minimum(fed, at_hub[:, None] + eligibility.connection[hub], out=fed)
        routes["before"][:, ONWARD] = fed
    return routes
