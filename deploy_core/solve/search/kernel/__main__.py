"""Compiles the kernel into its cache: `python -m deploy_core.solve.search.kernel`."""

from importlib import import_module

import_module("deploy_core.solve.search.kernel.entry")
