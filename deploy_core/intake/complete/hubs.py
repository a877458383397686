"""A port that is only said to be a hub gets the shortest transfer."""

from deploy_core.intake.notes import Notes, Topic
from deploy_core.intake.parse.record import Record


def mark_hubs(ports: list[Record], notes: Notes) -> None:
    for port in ports:
        if port.values.get("hub") == "yes" and "transfer_days" not in port.values:
            port.values["transfer_days"] = 1
            text = f"At the hub {port.values.get('id')}, changing ship or aircraft takes 1 day."
            notes.assume(Topic.PORTS, text, port.cell("transfer_days").key)
