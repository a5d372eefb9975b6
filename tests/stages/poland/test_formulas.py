"""The printed formulas, and the toy study."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from analysis.inputs.surveys import ALL
from analysis.inputs.tables import read_serology
from analysis.models.age_time import one_force
from analysis.stages.files import RESULTS, read_json
from analysis.stages.poland import equations
from analysis.studies.poland import algorithm2
from analysis.studies.poland.agreement import agreement
from analysis.studies.poland.as_printed import as_printed
from analysis.studies.poland.quantiles import median_and_range
from analysis.studies.poland.stand_in import simulate
from analysis.studies.poland.toy import Toy
from analysis.studies.poland.toy_summary import convergence, table1, whole_table

BREAKS, LEVEL = [1, 3, 7, 15, 20], [0.05, 0.11, 0.02, 0.04]


@given(frequency=st.floats(0.01, 10), time=st.floats(0, 5), age=st.floats(0, 25))
def test_the_printed_product_takes_every_factor_at_the_test(frequency, time, age):
    def one_level(level, years):
        wave = np.cos(frequency * time + 1) - np.cos(frequency * (time - years) + 1)
        return np.exp(-level * (1.3 * years - wave / frequency))

    ends = np.minimum(BREAKS, age)
    factors = one_level(np.array(LEVEL), ends[1:]) / one_level(np.array(LEVEL), ends[:-1])
    force = as_printed(one_force(BREAKS, LEVEL, frequency, 1, 0.3))
    found = force[:1].susceptible(np.array([time]), np.array([age]))
    assert found.item() == pytest.approx(factors.prod(), rel=1e-9)


def test_the_printed_product_is_right_with_one_level_from_birth():
    force, ages = one_force([0, 5, 20], [0.1, 0.1], 1.3, 1, 0.3), np.linspace(0, 20, 9)
    np.testing.assert_allclose(as_printed(force).susceptible(2, ages), force.susceptible(2, ages))


def test_only_the_misprinted_formulas_fail(checkout):
    equations.main()
    found = read_json(RESULTS / "poland_equations/evidence.json")
    assert found.pop("poland.equations.toy_solution") == {"value": True}
    assert [x["value"] for x in found.values()] == [False] * 3


def test_the_toy_posterior_converges_at_first_order_or_better(config):
    toy = Toy(config["toy"] | {"grid": 200})
    negative = np.random.default_rng(0).binomial(10, [0.478, 0.810] * 3, (30, 6))
    exact, cohorts = toy.posteriors(negative, None), pd.Series([1, 2, 4, 8, 16])
    distances = [toy.distances(toy.posteriors(negative, k), exact)["wasserstein"] for k in cohorts]
    assert convergence(cohorts, np.median(distances, axis=1))["first_order"]


def test_slower_convergence_is_noticed():
    cohorts = pd.Series([1, 2, 4, 8])
    assert convergence(cohorts, cohorts**-0.8) == {
        "order": pytest.approx(0.8),
        "first_order": False,
    }


def test_distances_and_acceptance_of_normal_posteriors(config):
    toy = Toy(config["toy"])
    first, second = (stats.norm.pdf(toy.grid, *x)[None] * toy.width for x in [(2, 0.2), (3, 0.3)])
    found = toy.distances(first, second)
    assert [x.item() for x in found.values()] == pytest.approx([1, 1, 0.1], abs=1e-4)
    assert toy.accepted(first).item() == pytest.approx(2 / np.pi * np.arctan(0.4 / toy.step), 1e-3)
    # Two samples of n from a normal differ in their means by about sd sqrt(2 / n).
    same = first.repeat(100, axis=0)
    noise = toy.as_measured(same, same, np.random.default_rng(0))["mean_difference"]
    assert np.median(noise) == pytest.approx(0.6745 * 0.2 * np.sqrt(2 * 19 / 1e6), rel=0.2)


def test_orders_are_taken_within_a_sample():
    rows = [
        {"method": "exact", "sample": i, "cohorts": k, "wasserstein": size / k**2}
        for k in (1, 2, 8)
        for i, size in enumerate([0.1, 0.7])
    ]
    distances = pd.DataFrame(rows).assign(mean_difference=0, sd_difference=0)
    orders = table1(distances, pd.DataFrame({"cohorts": [2], "order": 1.4})).query(
        "quantity == 'order'"
    )
    np.testing.assert_allclose(orders[["lower", "upper"]], 2)
    np.testing.assert_allclose(orders["printed"], [1.4, np.nan])


def test_a_whole_table_is_rarely_rejected_by_chance_although_its_cells_often_are():
    rng = np.random.default_rng(0)
    tables = rng.normal(size=(900, 1)) + rng.normal(size=(900, 27))
    found = pd.DataFrame([whole_table(tables[:500], table) for table in tables[500:]])
    assert (found["outside"] > 0).mean() > 0.3
    assert (found["p"] < 0.05).mean() < 0.08
    assert whole_table(tables[:500], tables[500] + 6)["p"] < 0.01


def test_a_run_of_algorithm_2_that_is_far_too_short_is_reported_as_such(config):
    small = config["agreement"]["survey"]
    survey = read_serology(simulate(small, 0), by_year=True).groups[ALL]
    fit = config["fit"] | {"breaks": small["breaks"], "ess": 400}
    run = algorithm2.run(survey, fit, {"draws": 2, "iterations": 30, "burn_in": 10}, 0)
    found = algorithm2.summarise(run)
    converged = found["agreement.csv"].groupby("method")["converged"].all().to_dict()
    assert converged == {"quadrature": True, "tempering": False}
    assert not found["numbers.json"]["converged"]
    assert len(run["traces.csv"]) == 2 * 20


def test_samplers_are_compared_in_monte_carlo_errors():
    means = pd.DataFrame(
        {"method": ["quadrature", "metropolis"], "mean": [1, 0.5], "mean_error": [0.03, 0.04]}
    ).assign(parameter="baseline", rhat=1, ess=500, converged=[False, True])
    found = agreement(means)["metropolis"]
    assert (found["largest_gap"], found["converged"]) == (pytest.approx(10), False)


def test_a_quantiles_stated_error_is_its_scatter_even_in_a_heavy_tail():
    samples = 1 / np.random.default_rng(0).exponential(size=(200, 2000))
    found = pd.DataFrame([median_and_range(sample) for sample in samples])
    for name in ("estimate", "lower", "upper"):
        assert found[f"{name}_error"].mean() == pytest.approx(found[name].std(), rel=0.2)
