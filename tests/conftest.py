"""Hypothesis profiles. `quick` is seeded; `--hypothesis-profile long` explores afresh."""

from hypothesis import HealthCheck, settings

_COMMON = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", max_examples=100, derandomize=True, **_COMMON)
settings.register_profile("long", max_examples=500, derandomize=False, print_blob=True, **_COMMON)
settings.load_profile("quick")
