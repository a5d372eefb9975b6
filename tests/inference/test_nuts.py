import subprocess
import sys
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy import stats

from analysis.errors import CannotFitError, InputError
from analysis.inference import nuts
from analysis.inference.diagnostics import Limits
from analysis.inference.nuts import Density, Tuning, sample_nuts
from analysis.inference.priors import Beta, Exponential, Gamma, LogNormal, Normal, Uniform
from tests.inference.known_targets import TARGETS, Known, check

jax = pytest.importorskip("jax")
jnp = jax.numpy

SIZE = 7
TRACED = []


def normal_7(x):
    sd = np.geomspace(0.3, 1.5, SIZE)
    covariance = 0.7 ** np.abs(np.subtract.outer(range(SIZE), range(SIZE))) * np.outer(sd, sd)
    return -(x - 1) @ np.linalg.inv(covariance) @ (x - 1) / 2


def padded(log_density):
    """A density of two coordinates, with unit normals in the others."""
    return lambda x: log_density(*x[:2]) - x[2:] @ x[2:] / 2


def conjugate(u, v):
    first, second = Beta(1, 2), Gamma(2, 1.5, upper=1)
    share, rate = first.to_natural(u), second.to_natural(v)
    likelihood = 2 * jnp.log(share) + 7 * jnp.log1p(-share) + jnp.log(rate) - 3 * rate
    return likelihood + first.log_density(u) + second.log_density(v)


def ridge(total, ratio):
    """The sheared ridge, in the coordinates of its shear."""
    logs = 2 * total + ratio - 2 * jnp.logaddexp(0, ratio)
    return 10**6 * (total - jnp.expm1(total)) + logs - jnp.exp(total)


def funnel(x, sd):
    """Neal's funnel: x0 is Normal(0, sd), and is the log variance of the other coordinates."""
    return -((x[0] / sd) ** 2 + x[1:] @ x[1:] * jnp.exp(-x[0]) + (SIZE - 1) * x[0]) / 2


DENSITIES = {
    "normal-7": normal_7,
    "banana": padded(lambda a, b: -(a**2 + ((b - a**2 / 2) / 0.3) ** 2) / 2),
    "conjugate": padded(conjugate),
    "sheared-ridge": padded(ridge),
    "funnel": lambda x: funnel(x, 1.0),
    "deep-funnel": lambda x: funnel(x, 9.0),
    "impossible": lambda x: x[0] - jnp.inf,
}


def log_density(x, which):
    """The data choose the target, so that all of these tests share one compiled program."""
    TRACED.append(which)
    return jax.lax.switch(which, list(DENSITIES.values()), x)


def funnel_quantities(x):
    return {"x0": x[:, 0], "scaled": x[:, 1] * np.exp(-x[:, 0] / 2)}


def run(name, seed=0, limits=None, tuning=None):
    def quantities(x):
        if name not in TARGETS:
            return funnel_quantities(x)
        known = TARGETS[name]
        return known.target.quantities(known.target.shear.restore(x[:, : known.starts.shape[1]]))

    density = Density(log_density, list(DENSITIES).index(name), quantities)
    starts = np.random.default_rng(seed).uniform(-1, 1, (4, SIZE))
    return sample_nuts(density, starts, seed, limits, tuning)


sampled = cache(run)


@pytest.mark.parametrize("name", [name for name in DENSITIES if name in TARGETS])
def test_nuts_gives_the_exact_posterior(name):
    assert (sampled(name).sampler, sampled(name).divergences) == ("nuts", 0)
    check(TARGETS[name], sampled(name))


def test_nuts_gives_the_exact_posterior_of_a_funnel():
    cdfs = {"x0": stats.norm.cdf, "scaled": stats.norm.cdf}
    check(Known(None, None, cdfs, 0.0), run("funnel"))


def test_divergences_are_flagged_even_when_every_other_limit_holds():
    lax = Limits(ess=1, rhat=100)
    posterior = run("deep-funnel", limits=lax, tuning=Tuning(acceptance=0.5, attempts=1))
    assert lax.shortfall(posterior.rhat, posterior.ess) <= 1
    assert posterior.divergences > 0
    assert not posterior.converged


def test_divergences_bring_a_higher_target_and_a_longer_run():
    hasty = Tuning(acceptance=0.5, attempts=1)
    assert run("banana", tuning=hasty).divergences > 0
    careful = run("banana", tuning=replace(hasty, attempts=4))
    assert careful.thin > 1
    check(TARGETS["banana"], careful)


def test_the_seed_alone_decides_the_draws():
    again = run("conjugate", tuning=Tuning(threads=2))
    np.testing.assert_array_equal(again.points, sampled("conjugate").points)
    assert not np.array_equal(again.points, run("conjugate", seed=1).points)


def test_a_higher_limit_makes_a_longer_run():
    posterior = run("conjugate", limits=Limits(ess_of={"rate": 6000}))
    assert sampled("conjugate").ess["rate"] < 6000 <= posterior.ess["rate"]
    check(TARGETS["conjugate"], posterior)


def test_a_run_that_never_meets_its_limits_says_so():
    stuck = run("funnel", limits=Limits(ess=1000), tuning=Tuning(most_thin=1))
    assert (stuck.converged, stuck.thin) == (False, 1)


def test_other_data_seeds_and_limits_need_no_second_compilation():
    sampled("conjugate")
    before = len(TRACED)
    run("normal-7", seed=5, limits=Limits(ess=1500), tuning=Tuning(acceptance=0.8))
    assert len(TRACED) == before


def test_impossible_data_get_an_explanation():
    with pytest.raises(CannotFitError, match="impossible"):
        run("impossible")


def test_the_callers_jax_keeps_its_precision():
    assert sampled("conjugate").points.dtype == np.float64
    assert jnp.ones(1).dtype == np.float32


def test_priors_have_the_same_density_in_jax():
    priors = [Gamma(2, 3), Exponential(2), Beta(2, 5), Normal(1, 2, upper=3), LogNormal(1, 2)]
    priors += [Uniform(-1, 4), Normal(0, 1, lower=0)]
    u = np.linspace(-4, 4, 9)
    with jax.enable_x64(True):
        traced = jax.jit(lambda u: [prior.log_density(u) for prior in priors])(u)
    np.testing.assert_allclose(traced, [prior.log_density(u) for prior in priors], atol=1e-12)


def test_without_the_extra_the_error_says_how_to_get_it(monkeypatch):
    monkeypatch.setattr(nuts, "find_spec", lambda name: None)
    with pytest.raises(InputError, match="`nuts` extra"):
        run("banana")


def test_loading_the_package_does_not_import_jax():
    modules = "sys, analysis.api, analysis.cli.main, analysis.inference.nuts"
    subprocess.run(
        [sys.executable, "-c", f"import {modules}; sys.exit('jax' in sys.modules)"], check=True
    )
