"""The model's rules, compiled from the very source that the plain-Python solvers run."""

from typing import TYPE_CHECKING

from deploy_core.solve.model import timing, uses
from deploy_core.solve.search.kernel.jit import compiled_copy

__all__ = ["timing", "uses"]

if not TYPE_CHECKING:
    timing, uses = compiled_copy(timing), compiled_copy(uses)
