"""Cases on this computer: a process and a core for each."""

import threading
from collections.abc import Callable, Generator, Mapping

from deploy_core.solve.result import Method, Result
from deploy_core.workspace.jobs.core_queue import CORE_QUEUE, POLL_SECONDS
from deploy_core.workspace.jobs.job import Job
from deploy_core.workspace.jobs.messages import Planning
from deploy_core.workspace.jobs.precompile import precompile

# Each case's name as it ends, with its result or what went wrong.
Endings = Generator[tuple[str, Result | str], None, None]
Pool = Callable[[Mapping[str, Planning], threading.Event], Endings]


class _CaseJob(Job):
    retry = ""

    def _cut_short(self) -> str:
        """Half a search would overstate the loss, so it is not kept."""
        return ""


def on_this_computer(tasks: Mapping[str, Planning], stop: threading.Event) -> Endings:
    """Only as many join the queue as can run, so that someone's plan need not wait for the whole test."""
    if any(task.options.method is Method.OPTIMIZE for task in tasks.values()):
        # Or the first cases would get a weaker search than the rest.
        while (builder := precompile()) and builder.running and not stop.is_set():
            stop.wait(POLL_SECONDS)
    waiting, jobs = list(tasks), dict[str, Job]()
    try:
        while (waiting or jobs) and not stop.is_set():
            while waiting and len(jobs) < CORE_QUEUE.cores:
                name = waiting.pop(0)
                jobs[name] = _CaseJob(tasks[name])
            stop.wait(POLL_SECONDS)
            for name in [name for name, job in jobs.items() if not job.running]:
                job = jobs.pop(name)
                yield name, job.run.result if job.run and not job.trouble else str(job.trouble)
    finally:
        for job in jobs.values():
            job.stop()
