"""The command line: one thin file per command."""

import os

# Importing numpy starts threads for linear algebra, which we never use. That takes a quarter of
# the time of a tiny problem.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
