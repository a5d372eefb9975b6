import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from analysis.models.age_time import Force, one_force

BREAKS, LEVEL = np.array([1.0, 3, 7, 15, 20]), np.array([0.05, 0.11, 0.02, 0.04])


def integrated(breaks, level, frequency, phase, baseline, time, age):
    def wave(s):
        return np.sin(frequency * (time - age + s) + phase) + 1 + baseline

    pieces = zip(level, breaks[:-1], np.minimum(breaks[1:], age), strict=True)
    return np.exp(-sum(x * quad(wave, a, b, limit=400)[0] for x, a, b in pieces if b > a))


@pytest.mark.parametrize("frequency", [0, 1e-300, 1e-12, 1e-8, 1e-4, 1.065, np.pi / 2, np.pi, 25])
def test_closed_form_is_the_integral_along_the_cohort(frequency):
    ages = np.array([0, 0.5, 1, 1.001, 3, 5, 7, 7.5, 15, 19.9, 20, 25])
    times = np.linspace(0, 5, len(ages))
    exact = [
        integrated(BREAKS, LEVEL, frequency, 1, 0.3, *at) for at in zip(times, ages, strict=True)
    ]
    found = one_force(BREAKS, LEVEL, frequency, 1, 0.3).susceptible(times, ages)[0]
    np.testing.assert_allclose(found, exact, rtol=1e-10)


@given(
    groups=st.lists(st.tuples(st.floats(0.1, 10), st.floats(0, 0.5)), min_size=1, max_size=5),
    first=st.floats(0, 2),
    wave=st.tuples(st.floats(0, 10), st.floats(0, 2 * np.pi), st.floats(0, 3)),
    at=st.tuples(st.floats(-10, 30), st.floats(0, 50)),
)
def test_closed_form_holds_for_any_breaks(groups, first, wave, at):
    widths, level = zip(*groups, strict=True)
    breaks = np.cumsum([first, *widths])
    found = one_force(breaks, level, *wave).susceptible(*np.array(at)[:, None])
    assert found.item() == pytest.approx(integrated(breaks, level, *wave, *at), rel=1e-8)


def test_rate_is_the_decay_of_a_cohort_and_averages_to_mean_foi():
    force = one_force(BREAKS, LEVEL, 2.0, 1.0, 1.5)
    ages, step = np.array([0.5, 2, 5, 10, 17, 22]), 1e-5
    before, after = (force.susceptible(3 + s, ages + s) for s in (-step, step))
    np.testing.assert_allclose(force.rate(3, ages), np.log(before / after) / (2 * step), atol=1e-8)
    over_a_cycle = force.rate(np.linspace(0, np.pi, 50, endpoint=False), np.full(50, 5))
    assert over_a_cycle.mean() == pytest.approx(force.mean_foi[0, 1])


def test_each_point_of_a_batch_can_have_its_own_nodes():
    rng = np.random.default_rng(0)
    force = Force(BREAKS, rng.random((3, 4)) / 10, *rng.random((3, 3)))
    times, ages = 20 * rng.random((2, 3, 7))
    alone = [force[i : i + 1].susceptible(times[i], ages[i])[0] for i in range(3)]
    np.testing.assert_allclose(force.susceptible(times, ages), alone)
