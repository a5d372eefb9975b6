import numpy as np
import pytest

from analysis.studies.poland.metropolis import metropolis
from tests.inference.known_targets import TARGETS, check, with_noise

# A plain walk crosses between modes only with steps as long as the way between them.
RUNS = {
    "normal-1": (0.8, 1500),
    "normal-3": (np.geomspace(0.3, 1.5, 3), 8000),
    "normal-7": (0.5 * np.geomspace(0.3, 1.5, 7), 45_000),
    "banana": (0.8, 8000),
    "conjugate": (1.5, 4000),
    "two-modes-2": (4.0, 60_000),
}


@pytest.mark.parametrize("name", RUNS)
def test_an_estimated_likelihood_gives_the_exact_posterior(name):
    known = with_noise(TARGETS[name], seed=1)
    starts = np.resize(known.starts, (32, known.starts.shape[1]))
    check(known, metropolis(known.target, starts, 0, *RUNS[name]))


def test_a_walk_that_cannot_cross_between_modes_says_so():
    known = with_noise(TARGETS["two-modes-5"], seed=1)
    assert not metropolis(known.target, np.resize(known.starts, (8, 5)), 0, 0.4, 2000).converged


def test_the_same_seed_gives_the_same_draws():
    known = TARGETS["conjugate"]
    first, second = (metropolis(known.target, np.zeros((4, 2)), 3, 1.0, 50) for _ in range(2))
    np.testing.assert_array_equal(first.points, second.points)
