import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.plots.pooling import LEAST_PEOPLE, _bins, pool_cases, pool_shares


@given(st.lists(st.integers(0, 30), min_size=1, max_size=200).map(np.array))
def test_no_point_stands_for_a_few_people(people):
    assert np.bincount(_bins(people), people).min() >= min(LEAST_PEOPLE, people.sum())


def rows(low, high, n, share):
    values = dict.fromkeys(("observed", "fitted", "lower", "upper"), share)
    return pd.DataFrame({"age_min": low, "age_max": high, "n": n, **values})


def test_shares_are_weighted_by_people():
    pooled = pool_shares(rows([1, 3], [3, 5], [2, 8], [0, 0.5]))
    assert pooled[["age", "observed"]].to_numpy().ravel() == pytest.approx([3.6, 0.4])


def test_cases_are_per_year_of_age_whatever_the_width():
    pooled = pool_cases(rows([0, 1], [1, 5], 100, [0.2, 0.8]))
    assert pooled["observed"].tolist() == pytest.approx([20, 20])
