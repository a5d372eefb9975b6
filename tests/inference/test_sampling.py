from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from analysis.errors import CannotFitError
from analysis.inference import sampling
from analysis.inference.diagnostics import Limits
from analysis.inference.evidence import bridge
from analysis.inference.sampling import sample
from analysis.inference.tempering import Plan
from tests.inference.known_targets import TARGETS, check


@cache
def sampled(name):
    return sample(TARGETS[name].target, TARGETS[name].starts, seed=0)


@pytest.mark.parametrize("name", TARGETS)
def test_emcee_gives_the_exact_posterior(name):
    assert sampled(name).sampler == "emcee"
    check(TARGETS[name], sampled(name))


@pytest.mark.parametrize("name", TARGETS)
def test_bridge_sampling_gives_the_exact_evidence(name):
    evidence = bridge(TARGETS[name].target, sampled(name), seed=0)
    assert 0 < evidence.error < 0.03
    assert evidence.value == pytest.approx(TARGETS[name].log_evidence, abs=4.5 * evidence.error)


def test_the_variance_of_a_seven_dimensional_normal_is_kept():
    """With emcee 3.1.6's DESnookerMove among the moves, it is too small."""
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
    np.random.seed(1)  # noqa: NPY002 - emcee falls back on this generator when seeding fails
    again, other = (sample(known.target, known.starts, seed) for seed in (0, 1))
    np.testing.assert_array_equal(again.points, sampled("conjugate").points)
    assert not np.array_equal(again.points, other.points)


def test_a_higher_limit_makes_a_longer_run():
    known = TARGETS["conjugate"]
    run = sample(known.target, known.starts, 0, Limits(ess_of={"rate": 15_000}))
    assert sampled("conjugate").ess["rate"] < 15_000 <= run.ess["rate"]
    check(known, run)


def frozen(target, proposal, starts, rng, draws, thin):
    return np.repeat(starts[:, :, None], draws, axis=2)


def test_tempering_takes_over_when_emcee_is_stuck(monkeypatch):
    monkeypatch.setattr(sampling, "run_ensembles", frozen)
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
