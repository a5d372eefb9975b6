import numpy as np
import pandas as pd
import pytest

from analysis import fit_age_time, fit_catalytic
from analysis.fits.observed import Binomial
from analysis.fits.profiles import unusual_profile
from analysis.inputs.surveys import Prevalence
from tests.fits.history.simulated import change, survey

AGES = np.arange(1, 60)


def warned(hazard, seed=0, people=30):
    tested = np.full(len(AGES), people)
    positive = np.random.default_rng(seed).binomial(tested, -np.expm1(-hazard))
    return " ".join(unusual_profile(Binomial(Prevalence(AGES, AGES + 1, positive, tested))))


def test_catalytic_says_that_a_flat_profile_suggests_one_outbreak(root):
    result = fit_catalytic(root / "tests/cases/outbreak.csv", model="all")
    (warning,) = (text for text in result.warnings if "serofit history" in text)
    assert "flat" in warning and "one recent outbreak" in warning


@pytest.mark.parametrize("attack", [0, 0.5])
def test_catalytic_points_to_history_after_any_poor_fit(attack):
    share = 1 - np.exp(-0.004 * (AGES + 0.5)) * (1 - attack * (AGES > 8))
    table = pd.DataFrame({"age": AGES, "n_sample": 200, "n_seropositive": np.rint(200 * share)})
    pointers = [text for text in fit_catalytic(table).warnings if "serofit history" in text]
    assert len(pointers) == (attack > 0)


def test_a_profile_that_spares_the_young_suggests_a_fall():
    assert "transmission has fallen" in warned(0.001 * AGES + 0.03 * np.maximum(AGES - 25, 0))


@pytest.mark.parametrize("people", [3, 30, 3000])
@pytest.mark.parametrize("foi", [0.002, 0.02, 0.1, 0.6])
def test_a_steady_risk_gets_no_pointer_even_where_it_halves_with_age(foi, people):
    for years in (AGES + 0.5, (AGES + 0.5 + np.minimum(AGES + 0.5, 15)) / 2):
        assert not any(warned(foi * years, seed, people) for seed in range(5))


def test_one_age_group_has_no_profile():
    one = Prevalence(*(np.array([x]) for x in (1.0, 60.0, 45, 100)))
    assert not list(unusual_profile(Binomial(one)))


def test_age_time_points_to_history_after_a_lasting_change():
    table = survey(change(0.25, 2011, 0.005), (2010, 2012, 2014), 800, 8)
    result = fit_age_time(table, breaks=[0, 8])
    assert any("serofit history" in text for text in result.warnings)
