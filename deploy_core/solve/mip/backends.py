"""Solves a Pyomo model with HiGHS or GLPK.

Both read the LP file that Pyomo writes. Pyomo's own GLPK plug-in needs `glpsol`, which no wheel ships,
and its HiGHS plug-ins hang when two run in one process.
"""

import logging
import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

from deploy_core.solve.result import Solver
from deploy_core.system.folders import ascii_temporary_folder

Values = dict[str, float]  # by name in the LP file
GLPK_SECONDS = 10.0  # in place of a limit on nodes, which GLPK does not offer

# Pyomo pauses the garbage collector while it writes a model, and fails if two threads do so at once.
_WRITING = threading.Lock()

log = logging.getLogger(__name__)


class SolverMissingError(RuntimeError):
    """The message is for the planner."""


@dataclass(frozen=True)
class Answer:
    found: bool  # whether the model's variables now hold a feasible solution from the solver
    proven: bool  # whether that solution is optimal for the model
    bound: float  # on the model's objective; -inf if the solver gave none
    nonzeros: int


def require_solver(solver: Solver | str) -> None:
    """Raises SolverMissingError. GLPK is left out where it has no wheel, so that the rest can be installed."""
    if solver == Solver.GLPK:
        try:
            import_module("swiglpk")
        except ImportError as error:
            raise SolverMissingError(
                f"GLPK is not installed ({error}). Choose the solver HiGHS, or install the swiglpk package."
            ) from error


def solve_model(
    model: Any,
    solver: Solver,
    seconds: float,
    *,
    warm: bool = False,
    most_nodes: int | None = None,
    should_stop: Callable[[], bool] = lambda: False,
    lp_file: Path | None = None,
) -> Answer:
    """Minimise. With `warm`, the variables' present values are a feasible start.

    `most_nodes` ends the solve where the clock must not decide the answer.
    """
    from pyomo.repn.plugins.lp_writer import LPWriter

    require_solver(solver)
    deadline = time.monotonic() + seconds
    with ascii_temporary_folder() as folder:
        path = folder / "model.lp"
        with _WRITING, path.open("w", encoding="ascii", newline="\n") as file:
            written = LPWriter().write(model, file, symbolic_solver_labels=lp_file is not None)
        if lp_file is not None:
            lp_file.write_bytes(path.read_bytes())
        variables = {
            name: item for name, item in written.symbol_map.bySymbol.items() if item.is_variable_type()
        }
        start = {name: variable.value or 0.0 for name, variable in variables.items()} if warm else None
        if solver is Solver.GLPK and most_nodes is not None:
            answer, values = _glpk(path, min(deadline, time.monotonic() + GLPK_SECONDS), start)
            if not answer.proven:  # what it had found by then would depend on the computer's speed
                answer, values = Answer(False, False, -math.inf, answer.nonzeros), {}
        elif solver is Solver.GLPK:
            answer, values = _glpk(path, deadline, start)
        else:
            answer, values = _highs(path, deadline, start, most_nodes, should_stop)
    for name, value in values.items():
        variables[name].set_value(value, skip_validation=True)
    return answer


@cache
def _highs_type() -> Any:
    import highspy

    class CheckedHighs(highspy.Highs):  # type: ignore[misc]
        def run(self) -> Any:
            status = super().run()
            if status == highspy.HighsStatus.kError and self.getOptionValue("threads")[1]:
                # HiGHS fixes its count of threads at a thread's first run, which may have been our caller's.
                # It refuses any other count but 0, which means "as it is".
                self.setOptionValue("threads", 0)
                status = super().run()
            if status == highspy.HighsStatus.kError:
                log.warning("HiGHS failed: %s", self.modelStatusToString(self.getModelStatus()))
            return status

    return CheckedHighs


def new_highs() -> Any:
    """Quiet, and on one thread where it can be. A run that fails is logged, and its model status says so."""
    highs = _highs_type()()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    return highs


def _highs(
    path: Path, deadline: float, start: Values | None, most_nodes: int | None, should_stop: Callable[[], bool]
) -> tuple[Answer, Values]:
    import highspy

    highs = new_highs()
    if highs.readModel(str(path)) == highspy.HighsStatus.kError:
        raise RuntimeError("HiGHS could not read the model.")
    names = list(highs.getLp().col_names_)
    if start is not None:
        solution = highspy.HighsSolution()
        solution.col_value = [start[name] for name in names]
        highs.setSolution(solution)
    highs.setOptionValue("mip_rel_gap", 0.0)
    # This heuristic does not look at the clock, and a start makes it needless.
    highs.setOptionValue("mip_heuristic_run_feasibility_jump", start is None)
    highs.setOptionValue("time_limit", max(0.01, deadline - time.monotonic()))
    if most_nodes is not None:
        highs.setOptionValue("mip_max_nodes", most_nodes)
    highs.cbMipInterrupt += lambda event: event.interrupt(should_stop() or time.monotonic() > deadline)
    if highs.run() == highspy.HighsStatus.kError:
        return Answer(False, False, -math.inf, highs.getNumNz()), {}
    info = highs.getInfo()
    proven = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    found = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    is_mip = info.mip_node_count >= 0
    bound = info.mip_dual_bound if is_mip else info.objective_function_value if proven else -math.inf
    values = dict(zip(names, highs.getSolution().col_value, strict=True)) if found else {}
    return Answer(found, proven, bound, highs.getNumNz()), values


def _glpk(path: Path, deadline: float, start: Values | None) -> tuple[Answer, Values]:
    import swiglpk as glpk

    def milliseconds() -> int:
        return int(min(2**31 - 2, max(10.0, 1000 * (deadline - time.monotonic()))))

    glpk.glp_term_out(glpk.GLP_OFF)
    problem = glpk.glp_create_prob()
    try:
        if glpk.glp_read_lp(problem, None, str(path)):
            raise RuntimeError("GLPK could not read the model.")
        names = [
            glpk.glp_get_col_name(problem, 1 + column) for column in range(glpk.glp_get_num_cols(problem))
        ]
        nothing = Answer(False, False, -math.inf, glpk.glp_get_num_nz(problem))
        simplex, branching = glpk.glp_smcp(), glpk.glp_iocp()
        glpk.glp_init_smcp(simplex)
        glpk.glp_init_iocp(branching)
        glpk.glp_scale_prob(problem, glpk.GLP_SF_AUTO)
        simplex.tm_lim, simplex.meth = milliseconds(), glpk.GLP_DUALP
        # An infeasible model also returns 0, so only the status counts.
        glpk.glp_simplex(problem, simplex)
        if glpk.glp_get_status(problem) != glpk.GLP_OPT:
            return nothing, {}
        relaxed = glpk.glp_get_obj_val(problem)
        if start is not None:
            branching.use_sol = _give_start(
                problem, [start[name] for name in names], path.with_suffix(".mip")
            )
        branching.tm_lim, branching.tol_int = milliseconds(), 1e-7
        glpk.glp_intopt(problem, branching)
        status = glpk.glp_mip_status(problem)
        if status not in (glpk.GLP_OPT, glpk.GLP_FEAS):
            return nothing, {}
        proven = status == glpk.GLP_OPT
        values = {name: glpk.glp_mip_col_val(problem, 1 + column) for column, name in enumerate(names)}
        return Answer(
            True, proven, glpk.glp_mip_obj_val(problem) if proven else relaxed, nothing.nonzeros
        ), values
    finally:
        glpk.glp_delete_prob(problem)


def _give_start(problem: Any, values: list[float], path: Path) -> bool:
    """GLPK takes a starting solution only from a file. It recomputes nothing, and uses no row values."""
    import swiglpk as glpk

    rows = glpk.glp_get_num_rows(problem)
    objective = sum(glpk.glp_get_obj_coef(problem, 1 + column) * value for column, value in enumerate(values))
    lines = [f"s mip {rows} {len(values)} f {objective!r}"]
    lines += [f"i {1 + row} 0" for row in range(rows)]
    lines += [f"j {1 + column} {float(value)!r}" for column, value in enumerate(values)]
    path.write_text("\n".join([*lines, "e o f", ""]), encoding="ascii")
    return bool(glpk.glp_read_mip(problem, str(path)) == 0)
