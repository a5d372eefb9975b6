"""Surveys are simulated from the model's differential equation, not from its closed forms."""

import subprocess
import sys

import autograd
import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from scipy import optimize, stats
from scipy.integrate import solve_ivp

from analysis.errors import CannotFitError, InputError
from analysis.fits.catalytic.fit import fit
from analysis.fits.catalytic.model import CatalyticModel
from analysis.fits.catalytic.settings import METHODS, Settings
from analysis.fits.engine.optimised import named
from analysis.inference.mle import complex_step
from analysis.inputs.surveys import Prevalence
from analysis.models.observation import Observation

TRUTHS = {
    "constant": (lambda a: 0.08, {"foi": 0.08}),
    "piecewise": (lambda a: 0.1 if a < 15 else 0.03, {"foi[0-15]": 0.1, "foi[15+]": 0.03}),
    "linear": (lambda a: 0.1 - 0.002 * a, {"foi_intercept": 0.1, "foi_slope": -0.002}),
    "quadratic": (
        lambda a: 0.1 - 0.008 * a + 0.0002 * a**2,
        {"foi_intercept": 0.1, "foi_slope": -0.008, "foi_quadratic": 0.0002},
    ),
    "farrington": (
        lambda a: (0.06 * a - 0.03) * np.exp(-0.25 * a) + 0.03,
        {"foi_alpha": 0.06, "foi_beta": 0.25, "foi_gamma": 0.03},
    ),
    "weibull": (lambda a: 1.5 / 18 * (a / 18) ** 0.5, {"foi_shape": 1.5, "foi_scale": 18}),
}
PERFECT = Observation()


def shares(foi, width=2, seroreversion=0, maternal=0, test=PERFECT):
    """Age groups up to 40, and the chance of a positive result in each."""

    def change(age, state):
        return [foi(age) * (1 - state[0]) - seroreversion * state[0], state[0]]

    solved = solve_ivp(change, (maternal, 40), [0, 0], dense_output=True, rtol=1e-9, atol=1e-11)
    edges = np.arange(0.0, 41, width)
    immune = np.diff(solved.sol(np.maximum(edges, maternal))[1]) / width
    return edges, test.sensitivity * immune + (1 - test.specificity) * (1 - immune)


def simulate(foi, tested=2000, seed=0, **design):
    edges, share = shares(foi, **design)
    positive = np.random.default_rng(seed).binomial(tested, share)
    return Prevalence(edges[:-1], edges[1:], positive, np.full(len(share), tested))


def exact(ages, positive, tested):
    ages = np.array(ages, float)
    return Prevalence(ages, ages, np.array(positive), np.broadcast_to(tested, ages.shape))


def run(survey, seed=1, **options):
    return fit(survey, Settings(**options), seed)


def rows(result):
    return result.estimates.set_index("parameter")


def ends(result, name):
    return rows(result).loc[name, ["estimate", "lower", "upper"]].to_numpy(float)


def assert_recovers(result, truth):
    for name, value in truth.items():
        estimate, lower, upper = ends(result, name)
        assert abs(estimate - value) < 3.5 * (upper - lower) / 3.92, name
        assert upper - lower < 0.8 * abs(value), name
    assert result.models["converged"].all()
    assert not any("poorly" in warning for warning in result.warnings)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", TRUTHS)
def test_each_method_recovers_each_hazard(name, method):
    foi, truth = TRUTHS[name]
    result = run(simulate(foi, tested=5000), model=name, method=method)
    assert_recovers(result, truth)
    curve = result.curves.query("quantity == 'foi' and 2 < age < 30")
    expected = [foi(age) for age in curve["age"]]
    assert (abs(curve["estimate"] - expected) < curve["upper"] - curve["lower"]).all()


@pytest.mark.parametrize("method", METHODS)
def test_recovers_seroreversion_through_test_error_in_five_year_groups(method):
    test = Observation(sensitivity=0.9, specificity=0.95)
    survey = simulate(lambda a: 0.15, 5000, width=5, seroreversion=0.04, test=test)
    result = run(survey, method=method, seroreversion=True, observation=test)
    assert_recovers(result, {"foi": 0.15, "seroreversion": 0.04})
    assert "r0" not in rows(result).index


def test_recovers_a_changing_hazard_with_seroreversion_and_maternal_antibody():
    foi, truth = TRUTHS["piecewise"]
    survey = simulate(foi, 100_000, width=1, seroreversion=0.02, maternal=0.75)
    survey.positive[0] = 60_000  # the mothers' antibody
    result = run(survey, model="piecewise", seroreversion=True, maternal=0.75)
    assert_recovers(result, truth | {"seroreversion": 0.02})
    assert "Left out: 1 row(s) of 100,000 people, 60,000" in result.notes[0]


def test_one_age_gives_the_closed_form_and_what_follows_from_it():
    result = run(exact([10.5], [700], 1000), maternal=0.5, life_expectancy=70)
    foi = ends(result, "foi")
    assert foi[0] == pytest.approx(-np.log(0.3) / 10)
    assert foi[2] - foi[1] == pytest.approx(3.92 * np.sqrt(0.7 / 300) / 10, rel=2e-3)
    assert ends(result, "r0") == pytest.approx(70 * foi)
    assert ends(result, "herd_immunity_threshold") == pytest.approx(1 - 1 / (70 * foi))
    assert ends(result, "mean_age_of_infection") == pytest.approx(0.5 + 1 / foi[[0, 2, 1]])
    minus2 = -2 * (700 * np.log(0.7) + 300 * np.log(0.3))
    measures = result.models.loc[0, ["minus2_loglik", "aic", "bic"]].to_numpy(float)
    assert measures == pytest.approx([minus2, minus2 + 2, minus2 + np.log(1000)])


@pytest.mark.parametrize("method", ["mle", "lsq"])
def test_a_design_effect_of_four_doubles_the_interval(method):
    survey = simulate(lambda a: 0.08)
    plain, clustered = (
        ends(run(survey, method=method, observation=Observation(design_effect=d)), "foi")
        for d in (1, 4)
    )
    assert clustered[0] == pytest.approx(plain[0])
    assert np.ptp(clustered) == pytest.approx(2 * np.ptp(plain), rel=0.01)


def test_least_squares_matches_curve_fit_and_its_interval_the_spread_of_refits():
    ages, tested = np.arange(1.0, 31), np.repeat([400, 30, 100], 10)
    surveys = np.random.default_rng(0).binomial(tested, -np.expm1(-0.1 * ages), (600, 30))
    refits = [
        optimize.curve_fit(lambda a, foi: -np.expm1(-foi * a), ages, positive / tested, 0.1)[0][0]
        for positive in surveys
    ]
    estimate, lower, upper = ends(run(exact(ages, surveys[0], tested), method="lsq"), "foi")
    assert estimate == pytest.approx(refits[0], rel=1e-5)
    assert (upper - lower) / estimate == pytest.approx(3.92 * np.std(refits) / 0.1, rel=0.1)


def test_posterior_matches_quadrature_and_loo_is_close_to_aic():
    ages, positive = np.array([2.0, 6, 15]), np.array([3, 8, 16])
    result = run(exact(ages, positive, 20), method="mcmc", ess=1500)
    grid = np.linspace(0.01, 0.4, 2000)
    likelihood = stats.binom.pmf(positive, 20, -np.expm1(-np.outer(grid, ages))).prod(axis=1)
    weights = likelihood * stats.lognorm.pdf(grid, 2, scale=0.05)
    limits = np.interp([0.025, 0.975], weights.cumsum() / weights.sum(), grid)
    assert ends(result, "foi") == pytest.approx(
        [np.average(grid, weights=weights), *limits], abs=3e-3
    )
    assert -2 * result.models.loc[0, "elpd_loo"] == pytest.approx(
        result.models.loc[0, "aic"], abs=0.5
    )
    assert result.draws["constant/r0"] == pytest.approx(60 * result.draws["constant/foi"])


@pytest.mark.parametrize("method", ["mle", "lsq"])
def test_comparison_selects_the_true_hazard_and_leaves_each_fit_as_it_is_alone(method):
    survey = simulate(TRUTHS["piecewise"][0], 5000)
    together, alone = run(survey, model="all", method=method), run(survey, method=method)
    assert together.models.query("selected")["model"].tolist() == ["piecewise"]
    assert together.fitted.query("model == 'constant'").equals(alone.fitted)
    assert "poorly" in alone.warnings[0]
    assert any("vaccination as infection" in note for note in together.notes)


def test_leave_one_out_rejects_a_wrong_hazard_by_more_than_its_error():
    survey = simulate(TRUTHS["weibull"][0], 3000, width=20)
    models = run(survey, model="all", method="mcmc").models.set_index("model")
    gap = models["elpd_loo"].max() - models.loc["constant", "elpd_loo"]
    assert gap > 3 * models.loc["constant", "elpd_difference_error"] > 0
    assert models["selected"].idxmax() == models["elpd_loo"].idxmax()


def test_a_rate_at_zero_gets_the_profile_interval():
    ages, positive = np.array([5.0, 10, 15, 25, 35]), np.array([40, 63, 80, 76, 72])
    result = run(exact(ages, positive, 100), model="piecewise")
    estimate, lower, upper = ends(result, "foi[15+]")

    def minus2(young, old):
        hazard = young * np.minimum(ages, 15) + old * np.maximum(ages - 15, 0)
        return -2 * stats.binom.logpmf(positive, 100, -np.expm1(-hazard)).sum(axis=-1)

    def profile(old):
        return optimize.minimize_scalar(minus2, bounds=(0.01, 1), args=(old,)).fun

    assert estimate == lower == 0
    assert profile(upper) - profile(0) == pytest.approx(3.841, abs=0.02)
    band = result.curves.query("quantity == 'foi' and age > 15")["upper"]
    assert band.to_numpy() == pytest.approx(upper, rel=0.01)


def test_a_rate_that_the_data_cannot_bound_has_no_estimate():
    result = run(exact([5, 10, 15, 25, 35], [40, 63, 80, 100, 100], 100), model="piecewise")
    estimate, lower, upper = ends(result, "foi[15+]")
    assert np.isnan([estimate, upper]).all()
    assert lower > 0.1
    assert any("foi[15+]" in warning for warning in result.warnings)
    assert np.isfinite(ends(result, "foi[0-15]")).all()
    curve = result.curves.query("quantity == 'foi'")
    assert (curve["estimate"].isna() == (curve["age"] >= 15)).all()


def test_flat_seroprevalence_does_not_set_a_foi_beside_seroreversion():
    result = run(exact([10, 20, 30, 40], [61, 60, 60, 59], 100), seroreversion=True)
    for name in ("foi", "seroreversion", "mean_age_of_infection"):
        assert np.isnan(ends(result, name)[0])
        assert rows(result).loc[name, "note"]


def test_a_hazard_that_runs_off_gets_no_number_that_only_marks_the_end_of_the_search():
    result = run(exact([2, 9, 18, 30], [3, 1, 2, 0], 6), model="all")
    numbers = result.estimates[["estimate", "lower", "upper"]]
    assert not (numbers.abs() > 1000).any(axis=None)
    assert np.isnan(rows(result).loc[["foi_scale", "foi_beta"], "estimate"]).all()


@pytest.mark.parametrize("seroreversion", [False, True])
@pytest.mark.parametrize("name", TRUTHS)
def test_both_exact_gradients_agree(name, seroreversion):
    survey = exact([0, 2, 9, 15, 18, 30], [0, 1, 3, 4, 5, 5], 6)
    model = CatalyticModel(name, survey, Settings(seroreversion=seroreversion))
    values = np.linspace(0.05, 0.3, model.n_parameters)

    def log_likelihood(vectors):
        return model.log_likelihood(named(model, vectors))

    _, gradient = complex_step(log_likelihood)(values)
    assert gradient == pytest.approx(autograd.grad(log_likelihood)(values), rel=1e-8)


def test_a_rate_without_data_repeats_its_prior():
    survey = exact([2, 4, 6, 9, 15.01], [18, 33, 45, 59, 78], 100)
    assert "foi[15+] only repeats" in run(survey, model="piecewise", method="mcmc").warnings[0]


def test_a_rare_infection_has_no_r0():
    found = rows(run(simulate(lambda a: 0.005))).drop("foi")
    assert found["estimate"].isna().all()
    assert found["note"].str.contains("never be infected").all()


def test_a_long_line_list_is_pooled_without_moving_the_answer():
    rng = np.random.default_rng(0)
    ages = np.sort(rng.uniform(0, 60, 20_000))
    positive = rng.binomial(1, -np.expm1(-0.07 * ages))
    score = optimize.brentq(
        lambda foi: np.sum(ages * (positive / -np.expm1(-foi * ages) - 1)), 0.01, 1
    )
    result = run(exact(ages, positive, 1))
    assert ends(result, "foi")[0] == pytest.approx(score, rel=2e-4)
    assert len(result.fitted) <= 1000
    assert result.fitted["n"].sum() == 20_000


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("positive", "options", "message"),
    [
        ([50, 50], {}, "All 100 people are positive"),
        ([0, 0], {}, "All 100 people are negative"),
        ([44, 46], {"observation": Observation(sensitivity=0.9)}, "everyone had been infected"),
        ([2, 3], {"observation": Observation(specificity=0.95)}, "false positives alone"),
        ([20, 0], {"maternal": 1}, "All 50 people are negative"),
        ([10, 30], {"maternal": 2}, "nobody is known"),
        ([10, 30], {"model": "quadratic"}, "3 parameters here, and the data have only 2"),
        ([10, 30], {"model": "linear", "seroreversion": True}, "3 parameters"),
        ([10, 30], {"model": "piecewise"}, "break at 15"),
    ],
)
def test_data_that_hold_no_answer_are_explained(positive, options, message, method):
    with pytest.raises(CannotFitError, match=message):
        run(exact([1, 2], positive, 50), method=method, **options)


def test_comparison_names_the_models_that_it_leaves_out():
    result = run(exact([2, 8], [10, 30], 50), model="all")
    assert result.models["model"].tolist() == ["constant", "linear", "weibull"]
    assert sum(warning.startswith("Not fitted") for warning in result.warnings) == 3


@settings(max_examples=12, phases=[Phase.generate])
@given(st.lists(st.integers(0, 6), min_size=4, max_size=4), st.sampled_from(list(TRUTHS)))
def test_any_small_survey_gives_ordered_intervals_or_a_reason(positive, name):
    positive[0] = min(max(positive[0], 1), 5)
    result = run(exact([2, 9, 18, 30], positive, 6), model=name)
    found = result.estimates
    assert not ((found["lower"] > found["estimate"]) | (found["estimate"] > found["upper"])).any()
    assert found["note"][found[["estimate", "lower", "upper"]].isna().any(axis=1)].all()
    assert not (result.curves["lower"] < -1e-12).any()
    assert not (result.curves["estimate"] < result.curves["lower"]).any()


@pytest.mark.parametrize(
    "option",
    [
        {"model": "cubic"},
        {"method": "bayes"},
        {"breaks": (15, 5)},
        {"breaks": (0, 5)},
        {"breaks": ()},
        {"maternal": 6},
        {"life_expectancy": np.nan},
        {"ess": 0},
    ],
)
def test_bad_settings_name_their_flag(option):
    with pytest.raises(InputError, match="--" + next(iter(option)).replace("_", "-")):
        Settings(**option)


def test_importing_the_fit_loads_no_sampler(root):
    code = "import sys, analysis.fits.catalytic.fit; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=root, text=True).split()
    assert not {"arviz_stats", "scipy.stats"} & set(loaded)
