"""In a worker, leaves a verdict open until the proof that goes on in the background, and holds that back."""

import time

from deploy_core.explain.assess import _Assessing


def hold_while_there_is(file):
    prove = _Assessing.prove_among_rivals

    def held(self, share):
        while file.exists():
            time.sleep(0.05)
        prove(self, share)

    _Assessing.tighten_all, _Assessing.prove_among_rivals = lambda self: None, held
