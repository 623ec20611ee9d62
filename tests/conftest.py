from hypothesis import HealthCheck, settings

# Seeded, so that a failure repeats; no deadline, because machines are noisy.
settings.register_profile("fastnp", derandomize=True, deadline=None, suppress_health_check=[HealthCheck.too_slow])
settings.load_profile("fastnp")
