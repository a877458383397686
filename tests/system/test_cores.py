import builtins
import io
import os
import sys

import loky  # noqa: F401 - before `open` is replaced
import pytest

from deploy_core.system.cores import usable_cores


@pytest.mark.skipif(sys.platform != "linux", reason="Containers' quotas are Linux's.")
def test_a_containers_quota_limits_the_cores(monkeypatch):
    quota, exists, real_open = "/sys/fs/cgroup/cpu.max", os.path.exists, open
    with monkeypatch.context() as patch:
        patch.setattr(os, "cpu_count", lambda: 64)
        patch.setattr(os, "sched_getaffinity", lambda _: set(range(64)))
        patch.setattr(os.path, "exists", lambda path: path == quota or exists(path))
        patch.setattr(
            builtins,
            "open",
            lambda path, *a, **k: io.StringIO("300000 100000") if path == quota else real_open(path, *a, **k),
        )
        assert usable_cores.__wrapped__() == 3
