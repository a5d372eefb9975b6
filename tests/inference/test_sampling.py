from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy.special import expit

from analysis.errors import CannotFitError
from analysis.inference import sampling
from analysis.inference.approximation import distortion
from analysis.inference.chains import Chains
from analysis.inference.diagnostics import Limits, assess
from analysis.inference.evidence import bridge
from analysis.inference.mixture import Mixture
from analysis.inference.sampling import sample
from analysis.inference.target import Weights
from analysis.inference.tempering import Plan
from tests.inference.known_targets import TARGETS, check


@cache
def sampled(name):
    return sample(TARGETS[name].target, TARGETS[name].starts, seed=0)


@pytest.mark.parametrize("name", TARGETS)
def test_the_chains_give_the_exact_posterior(name):
    assert sampled(name).sampler == "metropolis"
    check(TARGETS[name], sampled(name))


@pytest.mark.parametrize("name", TARGETS)
def test_bridge_sampling_gives_the_exact_evidence(name):
    evidence = bridge(TARGETS[name].target, sampled(name), seed=0)
    assert 0 < evidence.error < 0.03
    assert evidence.value == pytest.approx(TARGETS[name].log_evidence, abs=4.5 * evidence.error)


def shifted_proposal(shift):
    """The weights of a normal posterior whose evidence is e^3, against a shifted normal."""
    visited, proposed = np.random.default_rng(0).normal(size=(2, 4, 5000))
    proposed = proposed.ravel() + shift
    weights = Weights(*(3 + shift**2 / 2 - shift * x for x in (visited, proposed)))
    return replace(sampled("normal-7"), weights=weights)


@pytest.mark.parametrize("shift", [0.5, 4, 12, 20])
def test_the_bridge_equation_is_solved_however_poor_the_proposal(shift):
    run = shifted_proposal(shift)
    found = bridge(None, run, 0)
    visited, proposed = run.weights.visited, run.weights.proposed
    ratio = expit(found.value - visited).mean() / expit(proposed - found.value).mean()
    assert ratio == pytest.approx(1)
    assert abs(found.value - 3) < 4 * found.error or found.error > 0.5


def test_a_proposal_that_never_meets_the_posterior_gives_no_evidence():
    with pytest.raises(CannotFitError, match="do not overlap"):
        bridge(None, shifted_proposal(100), 0)


def test_the_variance_of_a_seven_dimensional_normal_is_kept():
    variances = sampled("normal-7").points.var(axis=(0, 1))
    assert np.mean(variances / np.geomspace(0.3, 1.5, 7) ** 2) == pytest.approx(1, abs=0.04)


def test_unequal_modes_get_their_weights():
    assert np.mean(sampled("two-modes-5").draws["x0"] < -1) == pytest.approx(0.25, abs=0.02)


def test_points_come_back_in_the_targets_own_coordinates():
    run = sampled("sheared-ridge")
    quantities = TARGETS["sheared-ridge"].target.quantities(run.pick_points(50))
    np.testing.assert_allclose(quantities["share"], run.pick(50)["share"])


def test_the_seed_alone_decides_the_draws():
    known = TARGETS["conjugate"]
    np.random.seed(1)  # noqa: NPY002 - the global generator must play no part
    again, other = (sample(known.target, known.starts, seed) for seed in (0, 1))
    np.testing.assert_array_equal(again.points, sampled("conjugate").points)
    assert not np.array_equal(again.points, other.points)


def test_a_higher_limit_makes_a_longer_run():
    known = TARGETS["conjugate"]
    run = sample(known.target, known.starts, 0, Limits(ess_of={"rate": 15_000}))
    assert sampled("conjugate").ess["rate"] < 15_000 <= run.ess["rate"]
    check(known, run)


def test_the_random_walk_alone_keeps_the_posterior(monkeypatch):
    """Jumps would hide a fault in it, so here they are all refused."""
    offer = Chains._offer
    monkeypatch.setattr(
        Chains, "_offer", lambda self, new, by: self.states if by == -1 else offer(self, new, by)
    )
    known, rng = TARGETS["normal-3"], np.random.default_rng(0)
    chains = Chains(known.target, sampling._prepare(known.target, known.starts, 0, rng)[0], rng)
    points = chains.advance(120)[:, 200::10, :3]
    check(known, assess(known.target, points.reshape(4, 32, -1, 3), Limits(), "walk", 1))


def test_a_mode_that_the_proposal_neglects_gets_its_weight(monkeypatch):
    """The first proposal gives the lesser mode one draw in 2,000, and no chain starts in it."""
    known, prepare = TARGETS["two-modes-2"], sampling._prepare

    def neglectful(*arguments):
        pilot, *rest = prepare(*arguments)
        roots = np.multiply.outer([0.3, 0.6], np.eye(2))
        poor = Mixture(np.array([0.0005, 0.9995]), known.starts, roots)
        weights = pilot.weights * (pilot.points[:, 0] > -1)
        return replace(pilot, proposal=poor, weights=weights / weights.sum()), *rest

    monkeypatch.setattr(sampling, "_prepare", neglectful)
    # No limit is set, so that only the weights of the jumps can reveal the fault.
    check(known, sample(known.target, known.starts, 0, Limits(ess=1, rhat=100)))


def tilted(known, slope, offset=0.0):
    """An approximation that moves the mean of x0, whose sd is 0.3, by 0.3 ``slope`` of that."""
    return lambda x: known.target.log_likelihood(x) + slope * (x[:, 0] - 1) + offset


@pytest.mark.parametrize(
    ("slopes", "level"), [((0.03,), 0), ((0.15, 0.03), 1), ((10, 0.15, 0), 2), ((10, 0.15), 2)]
)
def test_the_coarsest_harmless_approximation_is_used_and_else_the_exact_likelihood(slopes, level):
    known = TARGETS["normal-3"]
    target = replace(known.target, approximations=tuple(tilted(known, x, 2) for x in slopes))
    run = sample(target, known.starts, 0)
    assert run.approximation == level
    check(known, run)
    evidence = bridge(target, run, 0)
    assert evidence.value == pytest.approx(known.log_evidence, abs=4.5 * evidence.error)


def test_the_distortion_of_a_shifted_normal_is_the_shift():
    x = np.linspace(-8, 8, 2001)
    found = distortion(-(x**2) / 2, 3 - (x - 0.02) ** 2 / 2)
    assert found == pytest.approx((0.02, -3), rel=1e-3)


def test_the_bridge_needs_no_proposal_from_the_sampler():
    known = TARGETS["two-modes-5"]
    evidence = bridge(known.target, replace(sampled("two-modes-5"), weights=None), seed=0)
    assert 0 < evidence.error < 0.03
    assert evidence.value == pytest.approx(known.log_evidence, abs=4.5 * evidence.error)


def test_chains_that_neglect_part_of_the_posterior_are_not_trusted(monkeypatch):
    monkeypatch.setattr(sampling, "_neglected", lambda log_weights, moves: 0.5)
    known = TARGETS["conjugate"]
    run = sample(known.target, known.starts, 0)
    assert run.sampler == "tempering"
    check(known, run)


def test_a_late_attempt_outlasts_its_sticking_before_tempering_is_tried(monkeypatch):
    monkeypatch.setattr(sampling, "_neglected", lambda log_weights, moves: 0.5 * (moves < 300))
    known = TARGETS["conjugate"]
    run = sample(known.target, known.starts, 0)
    assert run.sampler == "metropolis"
    assert run.weights.visited.shape[1] >= 300
    check(known, run)


def test_tempering_takes_over_when_the_chains_are_stuck(monkeypatch):
    monkeypatch.setattr(Chains, "_offer", lambda self, proposed, column: self.states)
    known = TARGETS["two-modes-2"]
    run = sample(known.target, known.starts, 0)
    assert run.sampler == "tempering"
    check(known, run)


def test_a_run_that_never_meets_its_limits_says_so(monkeypatch):
    monkeypatch.setattr(sampling, "ATTEMPTS", 1)
    monkeypatch.setattr(Plan, "max_steps", Plan.steps)
    known = TARGETS["normal-1"]
    assert not sample(known.target, known.starts, 0, Limits(ess_of={"x0": 1e9})).converged


@pytest.mark.parametrize("value", [-np.inf, np.nan])
def test_impossible_data_get_an_explanation(value):
    known = TARGETS["normal-3"]
    target = replace(known.target, log_likelihood=lambda x: np.full(len(x), value))
    with pytest.raises(CannotFitError, match="impossible"):
        sample(target, known.starts, 0)
