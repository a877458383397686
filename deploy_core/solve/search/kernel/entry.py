"""What Python calls. Importing this compiles the kernel, or loads it from the cache."""

import numpy as np

from deploy_core.solve.model.bookings import BOOKING, BY_LAND
from deploy_core.solve.model.problem import Ints, Records
from deploy_core.solve.search.kernel.annealing import beats_best, note_need, step, tidy, write_plan
from deploy_core.solve.search.kernel.board import BEST, NONE, NOW, Board, empty_board
from deploy_core.solve.search.kernel.cache import folder
from deploy_core.solve.search.kernel.jit import entry_point, kernel, pointer_to
from deploy_core.solve.search.kernel.ledger import book, open_call


@kernel
def _lay_out(b: Board, bookings: Records) -> None:
    """Start from a plan. The caller has set the cargo's tons, and the capacity and berths of this board."""
    cursor, now = b.cursor[0], b.tally[NOW]
    now.penalty = now.missed = now.cost = 0.0
    now.units = now.pieces = now.broken = cursor.needy = cursor.free_piece = 0
    for piece in range(len(b.pieces)):
        b.pieces[piece].cargo_after = piece + 1 if piece + 1 < len(b.pieces) else NONE
    for unit in range(len(b.units)):
        b.units[unit].first, b.units[unit].pieces, b.units[unit].calls = NONE, NONE, 0
        for day in range(b.calls.shape[1]):
            b.calls[unit, day].port = NONE
    for index in range(cursor.cargo):
        cargo = b.cargo[b.by_ready[index]]
        cargo.loose, cargo.penalty, cargo.pieces, cargo.needy = cargo.tons, 0.0, NONE, NONE
        now.missed += cargo.tons
    for x in bookings:
        cursor.changes = 0
        if x.unit != BY_LAND:
            for day, port in (x.load, x.poe), (x.unload, x.pod):
                if b.calls[x.unit, day].port == NONE:
                    open_call(b, x.unit, day, port)
        book(b, x.cargo, x.unit, x.depart, x.load, x.unload, x.arrive, x.tons)
    for index in range(cursor.cargo):
        note_need(b, b.by_ready[index])


_PLAN = np.empty(0, BOOKING)


@entry_point(empty_board(1, 1, 1, 1, 1, 1, 1), _PLAN, _PLAN, 0.0, 0.0, 0, np.zeros(1, np.int64))
def anneal(
    board: Board, start: Records, end: Records, hot: float, cold: float, moves: int, halt: Ints
) -> tuple[int, int]:
    """Cool a plan over some moves, or until `halt` is set; with no heat at all, tidy it first.

    Returns the size of `end`, and the moves made. The best plan met on the way is left on the board.
    """
    b = pointer_to(board)
    _lay_out(b, start)
    if hot == 0:
        tidy(b, halt)
    b.tally[BEST] = b.tally[NOW]
    b.cursor[0].best_size = write_plan(b, b.best)
    made = rest = 0
    while made < moves and not halt[0] and b.cursor[0].cargo:
        step(b, hot * (cold / hot) ** (made / moves) if hot else 0.0)
        made, rest = made + 1, rest - 1
        if rest <= 0 and beats_best(b):
            # Writing a large plan takes as long as many moves, so it is not done after each.
            b.tally[BEST] = b.tally[NOW]
            b.cursor[0].best_size = write_plan(b, b.best)
            rest = b.tally[NOW].pieces // 100
    return write_plan(b, end), made


(folder() / "compiled").touch()
