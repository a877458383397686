"""Who may reach the dashboard: this computer alone, unless a password or a proxy guards it."""

import os
from dataclasses import dataclass, field
from ipaddress import ip_address

PASSWORD_VARIABLE = "DEPLOY_PLANNER_PASSWORD"
SHORTEST_PASSWORD = 8
LOOPBACK = "127.0.0.1"


@dataclass(frozen=True)
class Access:
    host: str = LOOPBACK
    password: str = field(default="", repr=False)
    behind_proxy: bool = False

    @property
    def is_guarded(self) -> bool:
        return bool(self.password) or self.behind_proxy

    @property
    def fault(self) -> str | None:
        """Why the server must not start so."""
        if 0 < len(self.password) < SHORTEST_PASSWORD:
            return f"{PASSWORD_VARIABLE} is too short. Give it {SHORTEST_PASSWORD} characters or more."
        if not self.is_guarded and not is_loopback(self.host):
            return (
                f"On {self.host}, anyone on the network could read and change plans. Set {PASSWORD_VARIABLE} "
                "to an access password, or give --behind-proxy if a proxy does the log-in."
            )
        return None


_in_force: list[Access] = []


def enforce(access: Access) -> None:
    """Said by the server that has put it in force."""
    _in_force[:] = [access]


def is_enforced() -> bool:
    return bool(_in_force)


def refusal(address: str | None, client: str | None) -> str | None:
    """Why a page must show nothing. `streamlit run` has no guard, so it may serve this computer alone."""
    if _in_force:
        return None
    if os.environ.get(PASSWORD_VARIABLE):
        return f"{PASSWORD_VARIABLE} is set, but streamlit run cannot ask for it. Start with: deploy-planner"
    if any(isinstance(end, str) and not is_loopback(end) for end in (address, client)):
        return "This server is open to the network with no log-in. To share it, start with: deploy-planner --host"
    return None


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host.removeprefix("::ffff:")).is_loopback
    except ValueError:
        return host == "localhost"
