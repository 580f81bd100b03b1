"""Hypothesis profiles. `quick` is seeded; `--hypothesis-profile long` explores afresh."""

import os

from hypothesis import HealthCheck, settings

os.environ["PYSMT_CYTHON"] = "false"  # or each test process compiles pysmt's parser, to one file

_COMMON = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", max_examples=100, derandomize=True, **_COMMON)
settings.register_profile("long", max_examples=500, derandomize=False, print_blob=True, **_COMMON)
settings.load_profile("quick")
