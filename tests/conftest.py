import pytest
from hypothesis import HealthCheck, settings

from tests.local_spark import local_spark  # noqa: F401

# Seeded, so that a failure repeats; no deadline, because machines are noisy.
settings.register_profile("fastnp", derandomize=True, deadline=None, suppress_health_check=[HealthCheck.too_slow])
settings.load_profile("fastnp")


@pytest.fixture(params=["chosen", "portable"])
def kernel(request, monkeypatch):
    """Models loaded during the test use the kernel that the machine would choose, and then the portable one."""
    monkeypatch.setenv("FASTNP_KERNEL", request.param)


def pytest_make_parametrize_id(val, argname):
    """Bytes may hold a time, as gzip's do, and parallel workers must agree on the tests' names."""
    return argname if isinstance(val, bytes) else None
