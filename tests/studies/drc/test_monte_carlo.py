import numpy as np
import pytest

from analysis.fits.ranking import rank_groups
from analysis.studies.drc.monte_carlo import ESS, WHOLE, rank_errors, summary_errors


def test_errors_match_the_spread_of_repeated_runs_of_a_skewed_posterior():
    rng = np.random.default_rng(0)
    runs = rng.lognormal(size=(2000, ESS))
    repeated = [runs.mean(axis=1), *np.quantile(runs, [0.025, 0.975], axis=1)]
    stated = summary_errors(runs.ravel())
    assert list(stated.values()) == pytest.approx(np.std(repeated, axis=1), rel=0.12)


def test_a_rank_limit_that_a_second_mode_can_move_has_the_error_of_repeated_runs():
    rng = np.random.default_rng(0)

    def run(size):
        """Group a leads, but for a mode with 2.5% of its mass, in which it is the last of eight."""
        draws = {name: rng.normal(k, 0.01, size) for k, name in enumerate("abcdefgh")}
        return draws | {"a": rng.choice([10, -10], size, p=[0.975, 0.025]) + draws["a"]}

    repeated = [rank_groups(run(ESS)).set_index("group")["rank_upper"]["a"] for _ in range(200)]
    draws = run(100 * ESS)
    ranked = rank_groups(draws).set_index("group").loc[list(draws)]
    stated = rank_errors(ranked, list(draws.values())).loc["a"]
    assert set(repeated) == {1, 8}
    assert stated["rank_upper_error"] == pytest.approx(np.std(repeated), rel=0.1)
    assert stated["rank_lower_error"] == pytest.approx(WHOLE)
