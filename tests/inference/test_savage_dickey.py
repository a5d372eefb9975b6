"""Two normal means, m and m + h, each observed once with standard error ERROR."""

import numpy as np
import pytest
from scipy import special, stats

from analysis.inference.evidence import bridge
from analysis.inference.priors import Exponential, JointPrior, Normal
from analysis.inference.sampling import sample
from analysis.inference.savage_dickey import Nesting, savage_dickey, tilted_savage_dickey
from analysis.inference.target import Target

ERROR, MEAN_HEIGHT = 0.05, 15
JOINT = JointPrior({"m": Normal(0, 100), "h": Exponential(MEAN_HEIGHT)})
NESTING = Nesting(1, JOINT.priors["h"].log_density)
STARTS = np.array([[0.0, -1.0]])


def two_means(gap):
    def log_likelihood(points):
        m, h = points[:, 0], np.exp(points[:, 1]) if points.shape[1] > 1 else 0
        return -(m**2 + (m + h - gap) ** 2) / (2 * ERROR**2)

    return Target(log_likelihood, JOINT.log_density, JOINT.draw, JOINT.to_natural)


def exact(gap):
    """With m all but flat, the gap is normal about h, and exponentially modified normal in all."""
    sd = ERROR * np.sqrt(2)
    shift = sd / MEAN_HEIGHT
    wide = shift**2 / 2 - gap / MEAN_HEIGHT + special.log_ndtr(gap / sd - shift)
    return stats.norm.logpdf(gap, 0, sd) - wide + np.log(MEAN_HEIGHT)


@pytest.mark.parametrize("gap", [-0.1, 0.0, 0.15])
def test_the_ratio_is_exact_where_the_posterior_reaches_zero(gap):
    target = two_means(gap)
    found = savage_dickey(target, sample(target, STARTS, 0), NESTING)
    assert found.error < 0.15
    assert found.value == pytest.approx(exact(gap), abs=4.5 * found.error)


def test_far_from_zero_there_is_no_ratio_and_the_bridge_is_still_right():
    target, alone = two_means(0.4), JointPrior({"m": JOINT.priors["m"]})
    nested = Target(target.log_likelihood, alone.log_density, alone.draw, alone.to_natural)
    posterior = sample(target, STARTS, 0)
    assert exact(0.4) < -10
    assert savage_dickey(target, posterior, NESTING) is None
    without = bridge(nested, sample(nested, STARTS[:, :1], 0), 0)
    assert without.value - bridge(target, posterior, 0).value == pytest.approx(exact(0.4), abs=0.05)


@pytest.mark.parametrize(("gap", "miss"), [(0.0, 0), (0.28, 0), (0.28, -1.5), (0.28, 1.5)])
def test_the_tilted_ratio_is_exact_whatever_the_guess(gap, miss):
    found = tilted_savage_dickey(
        two_means(gap), STARTS, NESTING, np.log(0.03), exact(gap) + miss, 0
    )
    assert found.error < 0.1
    assert found.value == pytest.approx(exact(gap), abs=4.5 * found.error)
