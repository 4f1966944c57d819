import pytest
from hypothesis import HealthCheck, settings
from threadpoolctl import threadpool_limits

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def one_lapack_thread():
    import scipy.linalg  # noqa: F401  (its LAPACK must be loaded before it can be limited)

    with threadpool_limits(1):
        yield
