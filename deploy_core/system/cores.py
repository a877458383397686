"""How many cores the product may use."""

from functools import cache


@cache
def usable_cores() -> int:
    """The least of the computer's cores, this process's affinity and its container's quota."""
    from loky import cpu_count  # slow to import

    return int(cpu_count())
