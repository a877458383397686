"""The integer program as mathematics. `program` builds each family under the same name."""

from dataclasses import dataclass

from deploy_core.plan import Objective


@dataclass(frozen=True)
class Equation:
    name: str
    number: str  # in the report; empty for what we add
    latex: str
    meaning: str


SYMBOLS = {
    "x_{ij}": "how many units of asset i follow travel pattern j",
    "n_i": "how many units asset i has",
    "u_m": "tons of requirement m that are missed",
    "z": "the closure day",
    "y_{ij}": "1 if any unit of asset i follows pattern j",
    r"A^{ij}_m,\ \alpha_m": "tons of requirement m that a pattern delivers, and tons asked for",
    r"B^{ij}_{pt},\ C^{ij}_{pt},\ \beta_{pt}": "tons on and off at port p on day t, and its capacity",
    r"D^{ij}_{st},\ E^{ij}_{st},\ \delta_{st}": "tons leaving and reaching site s on day t, and its capacity",
    r"K^{ij}_{pt},\ b_p": "the hours of a pattern's calls at port p on day t, and the port's berths × open hours",
    r"R^{ij}_{lt},\ \rho_l": "tons over road or railway l on day t, and its capacity",
    r"H^{ij}_{mht},\ w_{mht}": "tons of requirement m left at hub h on day t less those taken on, and tons waiting",
    r"G^{ij},\ L^{ij},\ c^{ij}": "a pattern's last arrival, its lateness and its cost",
    "W(i)": "the patterns of asset i that carry no late cargo",
}

TITLES = {
    Objective.LATENESS: "Model 1: least lateness",
    Objective.CLOSURE: "Model 2: earliest closure",
    Objective.SHORTFALL: "Model 3: least shortfall",
    Objective.ASSETS: "Model 4: fewest assets",
    Objective.COST: "Least cost",
}


def equations(objective: Objective) -> tuple[Equation, ...]:
    """The objective, then the constraints in the report's order."""
    on_time = objective.on_time_only
    total = r"\sum_i \sum_{j \in W(i)}" if on_time else r"\sum_i \sum_j"
    value, wording = {
        Objective.LATENESS: (rf"{total} L^{{ij}} x_{{ij}}", ", then the least lateness"),
        Objective.CLOSURE: ("z", ", then the earliest last arrival"),
        Objective.SHORTFALL: ("", ""),
        Objective.ASSETS: (rf"{total} x_{{ij}}", ", then the fewest units"),
        Objective.COST: (rf"{total} c^{{ij}} x_{{ij}}", ", then the least cost"),
    }[objective]
    rows = [
        Equation(
            "objective",
            "",
            r"\min \sum_m u_m" + (rf"\quad \text{{then}} \quad \min\ {value}" if value else ""),
            f"The fewest tons missed{wording}.",
        ),
        Equation(
            "delivery",
            "9" if objective is Objective.SHORTFALL else "14" if on_time else "1",
            rf"{total} A^{{ij}}_m x_{{ij}} + u_m \ge \alpha_m \quad \forall m",
            "Each requirement is delivered, or counted as missed. Any excess is trimmed afterwards.",
        ),
        Equation(
            "port_capacity",
            "10, 11" if on_time else "2, 3",
            rf"{total} (B^{{ij}}_{{pt}} + C^{{ij}}_{{pt}})\, x_{{ij}} \le \beta_{{pt}} \quad \forall p, t",
            "Each port keeps to its daily capacity, which loading and unloading share.",
        ),
        Equation(
            "site_capacity",
            "12, 13" if on_time else "4, 5",
            rf"{total} (D^{{ij}}_{{st}} + E^{{ij}}_{{st}})\, x_{{ij}} \le \delta_{{st}} \quad \forall s, t",
            "Each origin and destination keeps to its daily capacity.",
        ),
        Equation(
            "fleet", "6", r"\sum_j x_{ij} \le n_i \quad \forall i", "Each unit follows at most one pattern."
        ),
        Equation(
            "whole_units",
            "7",
            r"x_{ij} \in \{0, 1, \dots, n_i\}, \quad u_m \ge 0",
            "Units are whole. Cargo that goes by land has patterns of its own, with no asset.",
        ),
    ]
    if objective is Objective.CLOSURE:
        rows.append(
            Equation(
                "closure",
                "8",
                r"G^{ij} y_{ij} \le z, \quad x_{ij} \le n_i\, y_{ij} \quad \forall i, j",
                "Closure is no earlier than the last arrival of any pattern in use.",
            )
        )
    rows.append(
        Equation(
            "berths",
            "",
            rf"{total} K^{{ij}}_{{pt}} x_{{ij}} \le b_p \quad \forall p, t",
            "No port's calls take more hours in a day than its berths have. A whole-day call takes one berth's.",
        )
    )
    rows += [
        Equation(
            "road_capacity",
            "",
            rf"{total} R^{{ij}}_{{lt}} x_{{ij}} \le \rho_l \quad \forall l, t",
            "Each road and railway keeps to its daily capacity.",
        ),
        Equation(
            "hub_stock",
            "",
            rf"w_{{mh,t-1}} + {total} H^{{ij}}_{{mht}} x_{{ij}} \ge w_{{mht}} \ge 0 \quad \forall m, h, t",
            "Cargo leaves a hub only after it has come, with time for the transfer.",
        ),
    ]
    return tuple(rows)
