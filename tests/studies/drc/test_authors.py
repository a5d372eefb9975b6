"""The draft's model and the summaries of its authors' chains."""

import numpy as np
import pandas as pd
import pytest
import yaml
from scipy import stats
from scipy.integrate import quad
from scipy.signal import lfilter

from analysis.studies.drc.authors import (
    configuration,
    files,
    model,
    provinces,
    refit,
    selection,
    summaries,
)
from analysis.studies.drc.authors.files import GAMMA, Chain, Survey

TRUTH = dict(zip(files.SEVEN, (9, 12, 1.2, 1.6, 220, 5, 0.7), strict=True))


def one_draw(values):
    return files.in_years({name: np.array([x], float) for name, x in values.items()})


def by_hand(form):
    """The shares vaccinated, immune and of cases under TRUTH, with ages in months."""
    doses, infection = stats.weibull_min(9, scale=12), stats.weibull_min(1.6, scale=220)

    def susceptible(months):
        hazard = 1.2 * doses.cdf(months)
        spared = np.exp(-0.7 * hazard) if form == "hazard" else 0.3 + 0.7 * np.exp(-hazard)
        return spared * np.exp(-5 * infection.cdf(months))

    rows = np.arange(1, 61)
    cases = -np.expm1(-5 * infection.pdf(12 * rows)) * susceptible(12 * rows)
    return -np.expm1(-1.2 * doses.cdf(rows)), 1 - susceptible(rows), cases / cases.sum()


def survey_of(form):
    rng, (vaccinated, immune, cases), n = np.random.default_rng(1), by_hand(form), np.full(60, 200)
    counts = rng.binomial(n, vaccinated), n, rng.binomial(n, immune), n
    return Survey(*counts, rng.multinomial(20_000, cases))


@pytest.mark.parametrize("form", refit.FORMS)
def test_the_likelihood_is_two_binomials_and_a_multinomial(form):
    survey, (vaccinated, immune, cases) = survey_of(form), by_hand(form)
    without = stats.binom.logpmf(survey.vaccinated, survey.asked, vaccinated).sum()
    without += stats.multinomial.logpmf(survey.cases, 20_000, cases)
    sera = stats.binom.logpmf(survey.positive, survey.tested, immune).sum()
    found = [model.log_likelihood(one_draw(TRUTH), survey, name, form)[0] for name in model.STREAMS]
    assert found == pytest.approx([without + sera, without], abs=1e-6)


def test_a_simulated_take_is_recovered():
    row, draws = refit.fit_survey(survey_of("take"), "all", "take", 400, seed=0)
    assert row["converged"] and row["mode"] == pytest.approx(draws[GAMMA].mean(), abs=0.003)
    assert draws[GAMMA].mean() == pytest.approx(0.7, abs=3 * draws[GAMMA].std())


def test_risk_as_plotted_is_the_integral_of_the_rate_without_its_factor():
    def rate(months):
        return 0.006 + 5 * (months / 220) ** 0.6 * np.exp(-((months / 220) ** 1.6))

    values = one_draw(TRUTH | {"foi_constant": 0.006})
    assert provinces.risk_as_plotted(values) == pytest.approx(quad(rate, 1, 120)[0], rel=2e-3)
    constant = provinces.risk_as_plotted(values, with_weibull=False)
    assert constant == pytest.approx(0.006 * 119, rel=2e-3)


def chain_of(switch, height):
    columns = {name: np.full(len(switch), float(x)) for name, x in TRUTH.items()}
    return Chain("weibull", columns | {"switch": switch, "foi_height": height})


def test_both_estimators_find_a_known_savage_dickey_ratio():
    # A likelihood of exp(-h / 3) turns the product's Exponential(15) into Exponential(2.5).
    rng = np.random.default_rng(0)
    switch, height = rng.random(600_000), rng.gamma(2, 15, 600_000)
    kept = rng.random(len(switch)) < np.exp(-switch * height / 3)
    found = selection.ratios(chain_of(switch[kept], height[kept]), 0)
    assert [found["ratio"], found["ratio_height"]] == pytest.approx([6, 6], rel=0.08)
    assert found["supported"] == "constant"


def test_a_small_switch_that_a_large_height_offsets_is_no_support_for_the_constant_model():
    rng = np.random.default_rng(0)
    switch = rng.uniform(0, 0.05, 2000)
    found = selection.ratios(chain_of(switch, rng.uniform(0.5, 1, 2000) / switch), 0)
    assert (found["selected"], found["supported"]) == ("constant", "unsettled")
    assert found["ratio_height"] == 0 < found["ratio_height_error"]


@pytest.mark.parametrize("in_the_fit", [False, True])
def test_a_large_stored_term_costs_likelihood_only_if_it_is_in_the_fit(in_the_fit):
    rng = np.random.default_rng(0)
    height = rng.uniform(0, 100, 4000)
    hazard = height * stats.weibull_min(1.6, scale=220).cdf(60)
    fit = rng.normal(size=4000) - in_the_fit * hazard
    chain = Chain("constant", chain_of(np.ones(4000), height).columns | {"log_likelihood": fit})
    share, loss = configuration.large_term(chain, 0)
    assert share == pytest.approx(np.mean(hazard > np.log(100)))
    # The means of a uniform's two parts are half its range apart, wherever it is cut.
    assert loss == pytest.approx(in_the_fit * hazard.max() / 2, abs=0.2)


def test_errors_match_the_spread_of_repeated_autocorrelated_chains():
    chains = np.exp(lfilter([0.3], [1, -0.8], np.random.default_rng(0).normal(size=(120, 1500))))
    for median in (False, True):
        rows = pd.DataFrame(summaries.summary(chain, median=median) for chain in chains)
        for name in ("estimate", "lower", "upper"):
            assert rows[f"{name}_error"].mean() == pytest.approx(rows[name].std(), rel=0.2)


@pytest.fixture(scope="module")
def folder(mirror):
    if not (mirror / "drc_authors").is_dir():
        pytest.skip("the mirror lacks the authors' files")
    return mirror / "drc_authors"


@pytest.fixture(scope="module")
def chains(folder):
    return files.province_chains(folder)


def test_our_densities_equal_those_stored_in_the_simulation_chains(folder, root):
    surveys, simulated = files.simulated_surveys(folder), files.simulation_chains(folder)
    for (subset, gamma), chain in simulated.items():
        assert model.likelihood_gap(chain, surveys[gamma], subset) < 1e-3
        assert model.prior_gap(chain, model.TABLE_I) < 1e-3
    means = [simulated["all", gamma].draws(1001)[GAMMA].mean() for gamma in surveys]
    quoted = yaml.safe_load((root / "params.yaml").read_text(encoding="utf-8"))["drc"]["draft"]
    assert means == pytest.approx(quoted["simulated_gammas"], abs=0.005)


def test_risk_matches_a_separate_implementation_both_ways(chains):
    expected = {  # serology, vaccination and cases, all: as plotted, and then corrected
        "bandundu": (3.43, 9.12, 11.90, 3.45, 1.46, 1.44),
        "equateur": (2.35, 2.33, 1.40, 2.38, 2.34, 2.43),
        "kinshasa": (6.78, 30.97, 30.65, 6.83, 2.17, 2.13),
        "maniema": (1.98, 2.56, 3.18, 2.02, 2.58, 3.19),
    }
    rows = provinces.estimates({key: x for key, x in chains.items() if key[0] in expected}, 501)
    found = rows.set_index(["province", "quantity", "subset"])["estimate"]
    for province, values in expected.items():
        risks = [
            found[province, quantity, subset]
            for quantity in ("risk_as_plotted", "risk")
            for subset in ("serology", "vaccination_cases", "all")
        ]
        assert risks == pytest.approx(values, abs=0.0051)
    assert found["maniema", GAMMA, "all"] == pytest.approx(0.856, abs=0.0005)


def test_the_savage_dickey_ratios_match_a_separate_implementation(chains):
    rows = provinces.bayes_factors(chains, 1001).query("subset == 'all'").set_index("province")
    expected = {"bas_congo": 7.8, "kasai_occidental": 13.0, "maniema": 4.3, "equateur": 11.1}
    assert rows.loc[rows["ratio"] > 0, "ratio"].to_dict() == pytest.approx(expected, abs=0.05)
    assert ((rows["ratio"] < 1) & (rows["ratio_wide_bin"] > 1)).sum() == 5
