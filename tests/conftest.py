import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from threadpoolctl import threadpool_limits

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def one_thread():
    """The arrays are small, so BLAS threads only fight the other test workers."""
    with threadpool_limits(1):
        yield


@pytest.fixture(scope="session")
def root():
    """The checkout."""
    return Path(__file__).parents[1]


@pytest.fixture(scope="session")
def mirror():
    """The folder of third-party files. Tests that need them are skipped without it."""
    folder = os.environ.get("SEROFIT_MIRROR")
    if not folder or not Path(folder).is_dir():
        pytest.skip("SEROFIT_MIRROR does not name a folder")
    return Path(folder).resolve()
