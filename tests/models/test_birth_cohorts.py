import numpy as np
import pytest
from scipy.special import expit, logit

from analysis.models import birth_cohorts as model
from analysis.models.birth_cohorts import Campaign, Programme, Vaccine

YEARS = np.arange(1998, 2022)


def random_setting(rng):
    """Doses and campaigns fall on whole months, so that a monthly simulation is exact."""
    campaigns = tuple(
        Campaign(2003 + rng.integers(200) / 12, low / 12, (low + rng.integers(6, 170)) / 12, f, i)
        for i, (low, f) in enumerate(
            zip(rng.integers(6, 30, 4), rng.uniform(0.3, 0.95, 4), strict=True)
        )
    )
    mcv2 = rng.uniform(0, 0.9, 12) * (np.arange(12) > 3)
    ages = (rng.integers(6, 13) / 12, rng.integers(15, 60) / 12)
    programme = Programme(2004, tuple(rng.uniform(0.3, 0.98, 12)), tuple(mcv2), ages, campaigns)
    vaccine = Vaccine(*rng.uniform([0.6, 0, 0, -1], [1, 0.1, 1, 1]), rng.normal(size=4))
    return programme, vaccine, rng.uniform(0, 0.3, len(YEARS))


def month_by_month(programme, vaccine, foi, born, observed):
    """The seronegative share from a table of six states, with dates counted in months."""
    # Rows: never dosed, dosed with no antibody, vaccine antibody. Columns: uninfected, infected.
    state = np.array([[1.0, 0], [0, 0], [0, 0]])

    def dose(z, f):
        first, again = state[0] * z, state[1] * f
        taken = vaccine.vaccine_effectiveness * (first + again)
        state[:] += [-first, first - taken, taken]

    def reported(coverage, month):
        return coverage[min(max(month // 12 - programme.first_year, 0), len(coverage) - 1)]

    first_age, second_age = (round(12 * age) for age in programme.dose_ages)
    mcv1 = reported(programme.mcv1, born + first_age)
    for month in range(born, observed + 1):
        age = month - born
        if age == first_age:
            dose(*[expit(logit(mcv1) + vaccine.routine_shift)] * 2)
        if age == second_age:
            dose(0, min(reported(programme.mcv2, month) / mcv1, 1))
        for each in programme.campaigns:
            aged = round(12 * each.age_min) <= age < round(12 * each.age_max)
            if aged and round(12 * each.date) == month:
                f = expit(logit(each.coverage) + vaccine.campaign_shifts[each.shift])
                dose(vaccine.campaign_reach * f, f)
        if month < observed:
            lost = state[2] * -np.expm1(-vaccine.waning / 12)
            state[1:] += [lost, -lost]
            infected = state[:, 0] * -np.expm1(-foi[month // 12 - YEARS[0]] / 12) * (age >= 6)
            state += np.column_stack([-infected, infected])
    return state[:2, 0].sum()


def closed_form(programme, vaccine, foi, birth, time):
    doses = model.doses_offered(programme, birth, time)
    return model.seronegative(doses, model.exposure(birth, time, YEARS), vaccine, foi)


@pytest.mark.parametrize("seed", range(8))
def test_the_closed_form_matches_a_month_by_month_simulation(seed):
    rng = np.random.default_rng(seed)
    setting = random_setting(rng)
    born = rng.integers(12 * 1999, 12 * 2019, 25)
    observed = rng.integers(born, 12 * 2021)
    expected = [month_by_month(*setting, *months) for months in zip(born, observed, strict=True)]
    assert closed_form(*setting, born / 12, observed / 12) == pytest.approx(expected, abs=1e-10)


def test_one_dose_and_one_campaign_by_hand():
    programme = Programme(2000, (0.7,), (0.0,), campaigns=(Campaign(2019.2, 0.75, 15, 0.6),))
    vaccine = Vaccine(0.9, 0.0, 0.5, 0.0, np.zeros(1))
    found = closed_form(programme, vaccine, 0.0 * YEARS, np.array([2010.0, 2019.0]), 2020.5)
    assert 1 - found == pytest.approx([0.63 + 0.9 * (0.3 * 0.3 + 0.07 * 0.6), 0.63])


@pytest.mark.parametrize("seed", range(4))
def test_nodes_average_over_a_row_as_a_fine_grid_does(seed):
    setting = random_setting(np.random.default_rng(seed))
    time, low, high = np.array([[2019.37, 0.5, 1], [2019.37, 1, 5], [2012.5, 7, 8], [2015, 3, 3]]).T
    nodes = model.birth_nodes(setting[0], time, low, high)
    at_nodes = closed_form(*setting, nodes.birth, time[nodes.row])
    grid = (np.arange(20_000) + 0.5) / 20_000
    expected = [
        closed_form(*setting, t - a - (b - a) * grid, t).mean()
        for t, a, b in zip(time, low, high, strict=True)
    ]
    assert np.bincount(nodes.row, nodes.weight * at_nodes) == pytest.approx(expected, abs=5e-4)


def test_joined_programmes_and_batches_of_parameters_change_nothing():
    rng = np.random.default_rng(0)
    (one, vaccine, _), (_, other, _) = random_setting(rng), random_setting(rng)
    birth = np.linspace(2000, 2018, 30)
    parts = [model.doses_offered(x, birth, 2020) for x in (one, Programme(2000, (0.8,), (0,)))]
    batch = Vaccine(*map(np.array, zip(vaccine, other, strict=True)))
    apart = [
        np.concatenate([model.without_vaccine_antibody(part, each) for part in parts])
        for each in (vaccine, other)
    ]
    together = model.without_vaccine_antibody(model.join_doses(parts), batch)
    assert together == pytest.approx(np.array(apart))


def test_a_continued_series_has_the_covariance_of_one_long_series():
    rng, rho = np.random.default_rng(0), model.COHORT_CORRELATION
    middle = rng.normal(size=(100_000, 3)) @ model.cohort_factor(3).T
    before, after = rng.normal(0, np.sqrt(1 - rho**2), (2, 100_000, 2))
    lags = np.abs(np.subtract.outer(range(7), range(7)))
    assert np.cov(model.continued(middle, rho, before, after).T) == pytest.approx(
        rho**lags, abs=0.02
    )


def test_the_walk_has_its_steps_and_no_level():
    walk = model.walk_factor(4) @ [1.0, -2.0, 0.5]
    assert [*np.diff(walk), walk.mean()] == pytest.approx([1, -2, 0.5, 0])
