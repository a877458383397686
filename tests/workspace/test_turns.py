import threading

from deploy_core.solve.result import Method
from deploy_core.workspace.job import Job
from deploy_core.workspace.messages import Planning
from deploy_core.workspace.run import Options
from deploy_core.workspace.turns import TURNS, Turns
from tests.cases import crossing
from tests.workspace.desks import wait_until


def test_the_queue_is_in_order_of_coming():
    turns = Turns(2)
    for who, cores in ("case", 1), ("plan", 2), ("later case", 1), ("verdict", 0):
        turns.join(who, cores)
    assert [turns.ahead_of(who) for who in ("case", "plan", "later case", "verdict")] == [0, 1, 2, 0]
    turns.leave("plan")
    assert turns.wait("later case", threading.Event())


def test_a_job_waits_for_the_cores_and_can_be_stopped_meanwhile():
    TURNS.join("another", TURNS.cores)
    try:
        kept = []
        first, second = (
            Job(Planning(crossing(), Options(method=Method.HEURISTIC)), kept.append) for _ in "12"
        )
        assert second.ahead > first.ahead > 0
        second.stop()
        wait_until(lambda: not second.running)
        assert (first.pid, second.pid, second.trouble) == (None, None, None)
    finally:
        TURNS.leave("another")
    wait_until(lambda: not first.running)
    assert kept[-1] is first.run and first.run.result.shipments
