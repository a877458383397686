"""The public command that compiles the search ahead of time: `python -m deploy_core.solve.kernel`."""

import sys

from deploy_core.solve.search.kernel.__main__ import main

if __name__ == "__main__":
    sys.exit(main())
