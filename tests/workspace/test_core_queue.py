import threading

from deploy_core.solve.result import Method
from deploy_core.workspace.jobs.core_queue import CORE_QUEUE, CoreQueue
from deploy_core.workspace.jobs.job import Job
from deploy_core.workspace.jobs.messages import Planning
from deploy_core.workspace.run import Options
from tests.cases import crossing
from tests.workspace.states import wait_until


def test_the_queue_is_in_order_of_coming():
    queue = CoreQueue(2)
    for who, cores in ("case", 1), ("plan", 2), ("later case", 1), ("verdict", 0):
        queue.join(who, cores)
    assert [queue.ahead_of(who) for who in ("case", "plan", "later case", "verdict")] == [0, 1, 2, 0]
    queue.leave("plan")
    assert queue.wait("later case", threading.Event())


def test_a_job_waits_for_the_cores_and_can_be_stopped_meanwhile():
    CORE_QUEUE.join("another", CORE_QUEUE.cores)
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
        CORE_QUEUE.leave("another")
    wait_until(lambda: not first.running)
    assert kept[-1] is first.run and first.run.result.shipments
