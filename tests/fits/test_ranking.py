import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import norm

from analysis.fits.ranking import rank_groups


def test_chance_of_being_highest_matches_two_normals():
    rng = np.random.default_rng(0)
    # Sorted draws would never cross if they were paired in order.
    draws = {"a": np.sort(rng.normal(0, 1, 8000)), "b": np.sort(rng.normal(1, 1, 8000))}
    table = rank_groups(draws | {"c": rng.normal(-20, 1, (4, 100))}).set_index("group")
    assert list(table.index) == ["b", "a", "c"]
    assert table.loc["b", "probability_highest"] == pytest.approx(norm.cdf(0.5**0.5), abs=0.03)
    assert table["rank_lower"].tolist() == [1, 1, 3]
    assert table["rank_upper"].tolist() == [2, 2, 3]
    assert table["probability_lowest"].tolist() == [0, 0, 1]


def test_equal_groups_share_the_first_place():
    table = rank_groups({"a": np.zeros(10), "b": np.zeros(10)})
    assert table["rank"].tolist() == [1, 1]
    np.testing.assert_allclose(table["probability_highest"], 0.5, atol=0.04)


@given(
    st.dictionaries(st.text("abÉ", max_size=2), st.lists(st.floats(0, 1), min_size=1), min_size=1)
)
def test_order_of_groups_changes_nothing(draws):
    table = rank_groups(draws)
    pd.testing.assert_frame_equal(table, rank_groups(dict(reversed(draws.items()))))
    assert table["probability_highest"].sum() == pytest.approx(1)
    assert table["estimate"].is_monotonic_decreasing


def test_joint_draws_keep_an_order_that_their_shared_uncertainty_would_hide():
    shared = np.random.default_rng(0).normal(size=2000)
    draws = {"a": shared + 0.01, "b": shared}
    assert rank_groups(draws, joint=True)["probability_highest"].tolist() == [1, 0]
    assert rank_groups(draws)["probability_highest"][0] < 0.6
