"""One solve in a child process."""

from dataclasses import replace

from deploy_core.scenario import Scenario
from deploy_core.solve.result import StopReason
from deploy_core.workspace.child import Child
from deploy_core.workspace.messages import Finished, Found, Planning, Update
from deploy_core.workspace.run import Options, Run


class Job(Child):
    """Starts when it is made."""

    work, retry = "Planning", "Press Plan to try again."

    def __init__(self, scenario: Scenario, options: Options) -> None:
        self.scenario = scenario
        self.time_limit = options.seconds_for(scenario)
        self.activity = "Starting"
        self.run: Run | None = None  # the best so far
        super().__init__(Planning(scenario, options))

    def _take(self, reply: Update | Finished | Found) -> None:
        if isinstance(reply, Finished):
            self.run = Run(self.scenario, reply.result, reply.packed_lp)
        elif isinstance(reply, Update):
            self.activity = reply.activity
            if reply.better:
                self.run = Run(self.scenario, reply.better)

    def _cut_short(self) -> str:
        if self.run and self.stopping:
            self.run = Run(self.scenario, replace(self.run.result, stop_reason=StopReason.STOPPED))
        return "The best plan found until then is kept." if self.run else ""
