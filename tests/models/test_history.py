import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad

from analysis.models.history import AgeByYear, History, YearlyHistory, lives, walk_basis

EDGES = np.array([1940.0, 1971.3, 1990.6, 2008.2])
FOI = np.array([0.05, 0.3, 0.002, 0.04])
PULSES = np.array([0.0, 0.9, 0.2])
SAMPLED = np.array([2000.5, 2000.5, 2000.5, 2012.1, 2012.1, 2012.1, 2012.1])
AGE_MIN = np.array([1.0, 5, 20, 0.75, 2, 21.4, 30])
AGE_MAX = np.array([2.0, 15, 60, 1, 6, 21.4, 70])


def one_life(born, sampled, waning, maternal, factor=lambda age: 1.0, breaks=()):
    """Follow one cohort from event to event, with no use of the shared solution."""
    start, share = born + maternal, 1.0
    events = sorted(t for t in [*EDGES, *(born + np.array(breaks))] if start < t < sampled)
    for a, b in zip([start, *events], [*events, sampled], strict=True):
        step, relative = np.searchsorted(EDGES, (a + b) / 2) - 1, factor((a + b) / 2 - born)
        rate = FOI[step] * relative + waning
        share = waning / rate + (share - waning / rate) * np.exp(-rate * (b - a))
        share *= np.exp(-relative * PULSES[EDGES[1:] == b].sum())
    return share


def integrated(*options):
    def mean(time, low, high):
        if low == high:
            return one_life(time - low, time, *options)
        jumps = [time - edge + shift for edge in EDGES for shift in (0, options[1])]
        area = quad(lambda age: one_life(time - age, time, *options), low, high, points=jumps)
        return area[0] / (high - low)

    return [mean(*row) for row in zip(SAMPLED, AGE_MIN, AGE_MAX, strict=True)]


def history(waning):
    return History(EDGES, FOI, PULSES, np.array([waning]) if waning else None)


@pytest.mark.parametrize("maternal", [0, 0.75])
@pytest.mark.parametrize("waning", [0, 0.07])
def test_the_closed_form_equals_numerical_integration(waning, maternal):
    share = history(waning).susceptible(lives(SAMPLED, AGE_MIN, AGE_MAX, maternal))
    np.testing.assert_allclose(share, integrated(waning, maternal), rtol=1e-7)


def test_seroreversion_follows_its_differential_equation():
    step, share = 1e-3, 1.0
    for time in np.arange(1960 + step / 2, 2012, step):
        share += step * (0.07 * (1 - share) - FOI[np.searchsorted(EDGES, time) - 1] * share)
        share *= np.exp(-PULSES[np.abs(EDGES[1:] - step / 4 - time) < step / 2].sum())
    exact = history(0.07).susceptible(lives(*np.array([[2012.0], [52], [52]])))
    assert exact == pytest.approx(share, rel=1e-3)


@pytest.mark.filterwarnings("ignore::scipy.integrate.IntegrationWarning")
@pytest.mark.parametrize("waning", [0, 0.07])
def test_age_times_year_equals_numerical_integration(waning):
    breaks, factors = [4.0, 18.0], np.array([1, 2.5, 0.3])
    rows = AgeByYear(SAMPLED, AGE_MIN, AGE_MAX, breaks, 0.5)
    expected = integrated(waning, 0.5, lambda age: factors[np.searchsorted(breaks, age)], breaks)
    # A pulse is a jump within a row, which the quadrature places to within half a year.
    share = rows.susceptible(history(waning), factors)
    np.testing.assert_allclose(share, expected, atol=0.02)
    assert share[[0, 3, 5]] == pytest.approx(np.array(expected)[[0, 3, 5]], rel=1e-5)


def test_one_step_is_the_catalytic_model():
    foi = np.array([[1e-9], [0.1], [40.0]])
    share = History(np.full((3, 1), 1900.0), foi).susceptible(
        lives(SAMPLED[:3], AGE_MIN[:3], AGE_MAX[:3])
    )
    width = (AGE_MAX - AGE_MIN)[:3]
    expected = np.exp(-foi * AGE_MIN[:3]) * -np.expm1(-foi * width) / (foi * width)
    np.testing.assert_allclose(share, expected, rtol=1e-10)


def test_the_cumulative_hazard_counts_steps_and_pulses_but_not_seroreversion():
    hazard = np.diff(history(0.07).cumulative(np.array([1990.0, 1991.0])))
    assert hazard == pytest.approx(0.6 * 0.3 + 0.9 + 0.4 * 0.002)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.integers(0, 2**32 - 1), st.floats(-12, 3), st.sampled_from([None, 0.01, 3.0]))
def test_yearly_steps_agree_with_general_ones_at_any_rate(seed, level, waning):
    edges = np.append(1900.0, np.arange(1950.0, 2013))
    foi = np.exp(level + np.random.default_rng(seed).normal(0, 1.5, (2, len(edges))))
    rate, rows = waning and np.full((2, 1), waning), lives(SAMPLED, AGE_MIN, AGE_MAX)
    yearly = YearlyHistory(edges, foi, None, rate).susceptible(rows)
    general = History(np.tile(edges, (2, 1)), foi, None, rate).susceptible(rows)
    assert ((yearly >= 0) & (yearly <= 1)).all()
    np.testing.assert_allclose(yearly, general, atol=1e-12)


def test_the_cosine_basis_gives_a_centred_walk_with_independent_unit_steps():
    basis = walk_basis(37)
    steps = np.diff(basis, axis=0)
    np.testing.assert_allclose(steps @ steps.T, np.eye(36), atol=1e-12)
    np.testing.assert_allclose(basis.sum(axis=0), 0, atol=1e-12)


def test_the_gradient_is_right_where_nearly_everyone_is_infected_in_infancy():
    jax = pytest.importorskip("jax")
    edges, rows = 1920.0 + np.arange(100), lives(np.full(1, 2020.0), np.ones(1), np.full(1, 5.0))

    def log_susceptible(foi):
        return jax.numpy.log(History(edges, foi * jax.numpy.ones(100)).susceptible(rows)[0])

    with jax.enable_x64(True):  # S is exp(-foi) / (4 foi), near enough
        assert jax.jit(jax.grad(log_susceptible))(9.0) == pytest.approx(-1 - 1 / 9)
