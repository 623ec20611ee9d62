from hypothesis import HealthCheck, settings

from tests.local_spark import local_spark  # noqa: F401

# Seeded, so that a failure repeats; no deadline, because machines are noisy.
settings.register_profile("fastnp", derandomize=True, deadline=None, suppress_health_check=[HealthCheck.too_slow])
settings.load_profile("fastnp")
