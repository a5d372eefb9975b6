import numpy as np
import pytest
from scipy import stats

from analysis.inference.target import Target
from analysis.inference.tempering import Plan, temper
from tests.inference.known_targets import TARGETS, Known, check, with_noise

FAST = Plan(temperatures=4, warmup=300, steps=250)
PLAIN = Plan(temperatures=4, replicas=64, warmup=1000, steps=2000, max_steps=32_000, plain=True)


@pytest.mark.parametrize("name", [name for name in TARGETS if name != "sheared-ridge"])
def test_tempering_gives_the_exact_posterior(name):
    known = TARGETS[name]
    check(known, temper(known.target, known.starts, 0, plan=FAST))


@pytest.mark.parametrize("name", ["normal-1", "normal-3", "conjugate"])
def test_the_published_form_is_exact_with_an_estimated_likelihood(name):
    known = with_noise(TARGETS[name], seed=1)
    check(known, temper(known.target, known.starts, 0, plan=PLAIN))


@pytest.mark.parametrize("plan", [Plan(temperatures=6), PLAIN], ids=["fast", "plain"])
def test_a_start_in_the_lighter_mode_finds_both_weights(plan):
    known = with_noise(TARGETS["two-modes-2"], seed=1)
    run = temper(known.target, known.starts[:1], 0, plan=plan)
    error = np.sqrt(0.25 * 0.75 / run.ess["x0"])
    check(known, run)
    assert np.mean(run.draws["x0"] < -1) == pytest.approx(0.25, abs=4.5 * error)


@pytest.mark.parametrize("plan", [FAST, PLAIN], ids=["fast", "plain"])
def test_an_angle_crosses_its_seam(plan):
    target = Target(
        lambda x: 4 * np.cos(x[:, 0] - 0.3),
        lambda x: np.zeros(len(x)),
        lambda rng, count: rng.uniform(0, 2 * np.pi, (count, 1)),
        lambda x: {"offset": (x[:, 0] - 0.3 + np.pi) % (2 * np.pi) - np.pi},
    )
    known = Known(target, np.ones((1, 1)), {"offset": stats.vonmises(4).cdf}, np.nan)
    check(known, temper(target, known.starts, 0, plan=plan, periodic=[0]))


def test_the_same_seed_gives_the_same_draws():
    known, plan = TARGETS["banana"], Plan(3, 8, 50, 40, 40)
    first, again, other = (temper(known.target, known.starts, s, plan=plan) for s in (3, 3, 4))
    np.testing.assert_array_equal(first.points, again.points)
    assert not np.array_equal(first.points, other.points)
    assert not first.converged  # 320 draws cannot hold 400 effective ones
