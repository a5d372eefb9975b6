import json
from dataclasses import asdict, replace
from itertools import pairwise

import numpy as np
import pytest
from scipy import stats
from scipy.special import logsumexp

from analysis.errors import CannotFitError, InputError
from analysis.fits.age_time.cycle import circular_summary, cycle_modes, cycle_warnings
from analysis.fits.age_time.early import early_warnings
from analysis.fits.age_time.fit import fit
from analysis.fits.age_time.holdout import holdout_rows
from analysis.fits.age_time.model import cycle_model
from analysis.fits.age_time.rows import choose_rows
from analysis.fits.age_time.sampling import quadrature_likelihood
from analysis.fits.age_time.settings import PseudoMarginal, Settings
from analysis.fits.age_time.targets import AsPublished, Cycle, NoCycle
from analysis.fits.engine.sampled import Sampling
from analysis.fits.observed import Binomial
from analysis.inputs.surveys import Prevalence
from analysis.models.age_time import one_force
from analysis.models.lexis import LexisQuadrature
from analysis.models.observation import Observation
from analysis.plots.panels import panels

BREAKS = (0.5, 4, 12)
TWO_GROUPS = Settings(breaks=BREAKS)


def simulate(force, edges, years, each, test=TWO_GROUPS.observation, seed=0):
    """Person by person, so that no quadrature stands behind the truth."""
    rng = np.random.default_rng(seed)
    year, group = (x.ravel() for x in np.meshgrid(years, range(len(edges) - 1), indexing="ij"))
    low, high = np.array(edges, float)[group], np.array(edges, float)[group + 1]
    times = year - min(years) + rng.random((each, len(year)))
    share = force.susceptible(times.ravel(), rng.uniform(low, high, times.shape).ravel())
    positive = rng.random(times.shape) < test.positive_share(share).reshape(times.shape)
    return Prevalence(low, high, positive.sum(axis=0), np.full(len(year), each), year)


def small(years=(2010, 2011, 2013), each=15):
    return simulate(
        one_force(BREAKS, [0.1, 0.05], 1.5, 1, 0.3), [0, 1, 2, 4, 8, 12, 15], years, each
    )


def near(result, name, truth):
    draws = result.draws[name]
    return abs(np.median(draws) - truth) < 3.5 * draws.std()


def test_recovers_a_cycle_with_other_breaks_years_and_an_imperfect_test():
    test = Observation(0.9, 0.97)
    force = one_force(BREAKS, [0.08, 0.04], 2 * np.pi / 3.5, 6.2, 0.2)
    survey = simulate(
        force, [0.5, 1, 2, 3, 5, 8, 12], [1990, 1991, 1992, 1994, 1995, 1998], 3000, test
    )
    result = fit(survey, Settings(BREAKS, holdout=1998, observation=test), 0)

    truth = {"mean_foi[0.5-4]": 0.096, "level[4-12]": 0.04, "cycle_years": 3.5, "baseline": 0.2}
    assert all(near(result, f"cycle/{name}", value) for name, value in truth.items())
    assert result.draws["cycle/cycle_years"].std() < 0.1
    phase = result.estimates.set_index("parameter").loc["phase"]
    assert abs(np.angle(np.exp(1j * (phase.estimate - 6.2)))) < phase.upper - phase.lower < 1.5
    assert result.models.set_index("model")["selected"].to_dict() == {
        "cycle": True,
        "constant": False,
    }
    assert result.models["converged"].all()
    assert result.warnings == ()

    assert (result.fitted["held_out"] == (result.fitted["survey_year"] == 1998)).all()
    rarest = result.tables["holdout"].groupby("model")["tail_probability"].min()
    assert rarest["constant"] < 1e-3 < rarest["cycle"]
    over_time = result.curves.query("model == 'cycle' and quantity == 'foi_over_time'")
    true_rate = force.rate(over_time["survey_year"].values - 1990, over_time["age"].values)[0]
    np.testing.assert_allclose(over_time["estimate"], true_rate, atol=0.03)
    (panel,) = (each for each in panels(result) if each.title == "Force of infection in time")
    named = [mark.label for mark in panel.content.marks if mark.label]
    assert named == [f"Ages {low}-{high}" for low, high in pairwise(BREAKS)]


def test_no_cycle_is_selected_when_there_is_none_and_unseen_ages_are_flagged():
    survey = simulate(
        one_force(BREAKS, [0.2, 0.1], 0, 0, 0), [1, 2, 3, 6, 12], range(2000, 2006), 800
    )
    result = fit(survey, Settings((*BREAKS, 30)), 0)
    assert result.models.query("selected")["model"].tolist() == ["constant"]
    assert near(result, "constant/foi[0.5-4]", 0.2)
    assert near(result, "constant/foi[4-12]", 0.1)
    assert any("do not call for a cycle" in warning for warning in result.warnings)
    assert any("level[12-30]" in warning for warning in result.warnings)
    flagged = result.estimates[result.estimates["note"].str.contains("repeats its")]["parameter"]
    assert {name for name in flagged if "[" in name} == {
        f"{name}[12-30]" for name in ("level", "mean_foi", "foi")
    }


def test_posterior_and_evidences_match_weighted_prior_draws():
    result = fit(small(), TWO_GROUPS, 0)
    likelihood = quadrature_likelihood(choose_rows(small(), TWO_GROUPS), TWO_GROUPS, 4)
    natural = AsPublished(TWO_GROUPS)
    points = natural.draw(np.random.default_rng(0), 200_000)
    force = natural.to_natural(points)
    flat = replace(force, frequency=0 * force.phase, phase=0 * force.phase)
    heights = np.array([likelihood(force), likelihood(flat)])
    evidences = logsumexp(heights, axis=1) - np.log(len(points))
    np.testing.assert_allclose(result.models["log_evidence"], evidences, atol=0.06)

    weights, ess = np.exp(heights[0] - heights[0].max()), result.estimates["ess"].min()
    exact = natural.quantities(force) | {"phase": force.phase}
    for name in ("level[0.5-4]", "mean_foi[4-12]", "cycle_years", "baseline", "phase"):
        for share in (0.2, 0.5, 0.8):
            below = exact[name] < np.quantile(result.draws[f"cycle/{name}"], share)
            assert abs(np.average(below, weights=weights) - share) < 4 * 0.5 / np.sqrt(ess)


def test_a_cycle_that_the_data_cannot_see_is_flagged():
    # Over decades of life a wave averages out.
    force = one_force([0, 60], [0.02], 0, 0, 0)
    result = fit(simulate(force, [30, 40, 50], [2000, 2001], 10), Settings((0, 60)), 0)
    assert any("length only repeats its prior" in warning for warning in result.warnings)
    assert "prior" in result.estimates.set_index("parameter").loc["cycle_years", "note"]


def test_infection_before_the_first_break_is_named_with_its_remedy():
    force = one_force([0, 12], [0.2], 0, 0, 0)
    result = fit(
        simulate(force, [0, 1, 2, 3, 6, 12], range(2000, 2004), 2000), Settings((1, 3, 12)), 0
    )
    (warning,) = (text for text in result.warnings if "no infection before age 1" in text)
    assert all(x in warning for x in ("just under that age", "youngest fitted", "--breaks"))
    noted = result.estimates[result.estimates["note"].str.contains("before age 1")]["parameter"]
    assert set(noted) == {"level[1-3]", "mean_foi[1-3]", "foi[1-3]"}


def test_false_positives_below_the_first_break_are_no_sign_of_infection():
    force, test = one_force(BREAKS, [0.1, 0.05], 0, 0, 0), Observation(1, 0.9)
    survey = simulate(force, [0, 0.5, 1, 4, 12], [2000, 2001], 2000, test)
    rows = choose_rows(survey, TWO_GROUPS)
    share = test.positive_share(LexisQuadrature(rows.cells(), force.breaks, 4).susceptible(force))
    assert not early_warnings(survey, Binomial(rows.survey, test), share, force.breaks)
    assert early_warnings(survey, Binomial(rows.survey), share, force.breaks)


def test_a_slow_wave_is_noted_as_a_trend():
    priors = {"cycle_years": {"distribution": "uniform", "lower": 20, "upper": 40}}
    estimates = fit(small(), Settings(BREAKS, priors=priors), 0).estimates.set_index("parameter")
    assert "a trend and not a cycle" in estimates.loc["cycle_years", "note"]


def test_held_out_counts_do_not_touch_the_estimates():
    survey, settings = small(), Settings(BREAKS, holdout=2010)
    flipped = np.where(survey.survey_year == 2010, survey.tested - survey.positive, survey.positive)
    first, second = (fit(s, settings, 0) for s in (survey, replace(survey, positive=flipped)))
    assert first.estimates.equals(second.estimates)
    assert any("held-out data poorly" in warning for warning in second.warnings)


def test_held_out_rows_are_judged_by_the_binomial_predictive():
    rows = choose_rows(small(each=40), Settings(BREAKS, holdout=2013))
    chances = np.array([0.25, 0.35])  # an even mixture, at every age
    probability = np.repeat(chances[:, None], rows.held_out.sum(), axis=1)
    held = holdout_rows(
        "cycle", Binomial(rows.survey).take(rows.held_out), probability, np.random.default_rng(0)
    )
    seen, law = rows.survey.positive[rows.held_out, None], stats.binom(40, chances)
    tail = np.minimum(law.cdf(seen).mean(axis=1), law.sf(seen - 1).mean(axis=1))
    np.testing.assert_allclose(held["tail_probability"], tail, atol=0.005)
    assert held["outside"].tolist() == (tail < 0.05).tolist()
    assert 0 < held["outside"].sum() < len(held)


def test_the_papers_sampler_gives_the_posterior_that_quadrature_gives():
    survey = small(years=(2010, 2011), each=6)
    run = PseudoMarginal(draws=4, temperatures=2, iterations=5000, burn_in=1000, replicas=8)
    exact, estimated = (
        fit(survey, replace(TWO_GROUPS, pseudo_marginal=choice), 0) for choice in (None, run)
    )
    for row in estimated.estimates.query("model == 'cycle'").itertuples():
        name = f"cycle/{row.parameter}"
        below = np.mean(estimated.draws[name] < np.median(exact.draws[name]))
        assert abs(below - 0.5) < 4 * 0.5 * np.sqrt(1 / row.ess + 1 / exact.estimates["ess"].min())
    assert estimated.estimates.query("parameter == 'mean_foi[0.5-4]'")["ess"].item() > 100


def test_a_wave_too_fast_for_the_first_nodes_gets_more():
    # With a force this strong, a year of age holds most of the fall in the susceptible share.
    force = one_force([0, 2], [9.0], 2.0, 1, 0.3)
    priors = {"level": {"distribution": "exponential", "mean": 10}}
    settings = Settings((0, 2), priors=priors)
    rows = choose_rows(simulate(force, [0, 1, 2], [2000, 2001, 2002], 20_000), settings)
    run = Sampling(by_evidence=True, maximised=False).solve(cycle_model(rows, settings), 0)
    assert run.model.order > 4
    assert run.model.quadrature_error(run.values(2000)) < 0.05


@pytest.mark.parametrize("form", ["cycle", "no cycle"])
def test_coordinates_carry_the_stated_priors(form):
    priors = {
        "level": {"distribution": "uniform", "lower": 0.01, "upper": 0.5},
        "level[4-12]": {"distribution": "gamma", "shape": 3, "scale": 0.1},
        "baseline": {"distribution": "gamma", "shape": 2, "scale": 1},
        "cycle_years": {"distribution": "uniform", "lower": 2, "upper": 6},
    }
    settings = Settings(BREAKS, priors=priors)
    cells, _, tested = choose_rows(small(), settings).training()
    coordinates = Cycle(settings, cells, tested) if form == "cycle" else NoCycle(settings)
    points = coordinates.draw(np.random.default_rng(0), 5000)
    force = coordinates.to_natural(points)
    pairs = [
        (force.level[:, 0], stats.uniform(0.01, 0.49)),
        (force.level[:, 1], stats.gamma(3, scale=0.1)),
        (force.baseline, stats.gamma(2)),
    ]
    if form == "cycle":
        pairs += [(2 * np.pi / force.frequency, stats.uniform(2, 4))]
        pairs += [(force.phase, stats.uniform(0, 2 * np.pi))]
    assert all(stats.kstest(x, law.cdf).pvalue > 1e-3 for x, law in pairs)

    wide = stats.multivariate_t(points.mean(axis=0), np.cov(points.T), df=5, seed=0)
    trial = wide.rvs(50_000)
    assert np.exp(coordinates.log_density(trial) - wide.logpdf(trial)).mean() == pytest.approx(
        1, 0.02
    )


def test_rows_outside_the_breaks_are_left_out_and_counted():
    rows = choose_rows(small(), Settings((0.5, 4, 10)))
    assert (rows.survey.age_min.min(), rows.survey.age_max.max()) == (1, 8)
    assert [note.split()[2] for note in rows.notes] == ["45", "90"]
    assert rows.warnings[0].startswith("50% of the people")


def test_many_exact_ages_are_pooled_by_month_with_nobody_lost():
    rng = np.random.default_rng(0)
    ages, years = np.sort(rng.uniform(0.5, 12, 4000)), rng.integers(2000, 2002, 4000)
    survey = Prevalence(ages, ages, rng.random(4000) < ages / 12, np.ones(4000), years)
    pooled = choose_rows(survey, TWO_GROUPS).survey
    assert len(pooled.tested) <= 2 * 138
    assert (pooled.tested.sum(), pooled.positive.sum()) == (4000, survey.positive.sum())
    middle = np.average((pooled.age_min + pooled.age_max) / 2, weights=pooled.tested)
    assert middle == pytest.approx(ages.mean(), abs=0.002)


@pytest.mark.parametrize(
    ("survey", "settings", "message"),
    [
        (small([2010]), TWO_GROUPS, "one survey year"),
        (replace(small(), survey_year=None), TWO_GROUPS, "survey_year"),
        (small([2010, 2011]), Settings(BREAKS, holdout=2011), "fewer than two"),
        (small(), Settings(BREAKS, holdout=2012), "years are 2010, 2011, 2013"),
        (small(), Settings((20, 40)), "cover ages 0 to 15"),
        (replace(small(), positive=small().tested), TWO_GROUPS, "Every result is positive"),
        (replace(small(), positive=0 * small().tested), TWO_GROUPS, "Every result is negative"),
    ],
)
def test_data_that_hold_no_answer_are_refused(survey, settings, message):
    with pytest.raises(CannotFitError, match=message):
        fit(survey, settings, 0)


UNIT = {"distribution": "exponential", "mean": 1}


@pytest.mark.parametrize(
    "options",
    [
        *(
            {"breaks": x}
            for x in ([5], [3, 1], [-1, 4], [1, np.inf], [1, np.nan], "137", range(20))
        ),
        {"breaks": [1, 1 + 1e-9, 1 + 2e-9]},
        {"holdout": 2003.5},
        {"ess": 0},
        {"priors": {"level[1-4]": UNIT}},
        {"priors": {"cycle_years": UNIT, "angular_frequency": UNIT}},
        {"priors": {"baseline": {"distribution": "normal", "mean": 1, "sd": 1}}},
        {"priors": ["level"]},
    ],
)
def test_bad_settings_name_their_flag(options):
    with pytest.raises(InputError, match=f"--{next(iter(options))}"):
        Settings(**options)


def test_settings_can_be_recorded():
    assert json.loads(json.dumps(asdict(Settings(np.array([1, 5])))))["breaks"] == [1, 5]


def test_phase_is_summarised_across_the_seam():
    summary = circular_summary(np.random.default_rng(0).normal(0.1, 0.3, 20_000) % (2 * np.pi))
    assert summary == pytest.approx({"estimate": 0.1, "lower": -0.488, "upper": 0.688}, abs=0.02)


def test_modes_of_the_cycle_and_their_shares():
    rng = np.random.default_rng(0)
    draws = np.append(rng.normal(1.9, 0.15, 6000), rng.normal(5.9, 0.6, 14_000))
    modes = cycle_modes(draws)
    np.testing.assert_allclose(modes, [[1.9, 0.3], [5.9, 0.7]], rtol=0.02)
    assert "1.9 years (30%)" in cycle_warnings(draws, modes, [], span=20)[0]
    assert "less than one cycle" in cycle_warnings(draws, modes, [], span=5)[0]
    assert "a trend" in cycle_warnings(draws, modes, [], span=2)[0]
