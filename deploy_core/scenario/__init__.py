"""Frozen problem data, travel times and compatibility."""

from deploy_core.scenario.scenario import Scenario
from deploy_core.scenario.tables import Asset, GroundLink, Lane, Outage, Port, Requirement, Settings, Site

__all__ = ["Asset", "GroundLink", "Lane", "Outage", "Port", "Requirement", "Scenario", "Settings", "Site"]
