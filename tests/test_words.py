import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.words import ages, chance, number, some_of


@given(st.floats(1e-12, 1e15))
def test_a_number_keeps_three_significant_digits(value):
    assert float(number(value).replace(",", "")) == pytest.approx(value, rel=5.01e-3)
    assert not number(value).endswith(".")


def test_a_chance_is_never_shown_as_certain():
    assert [chance(p) for p in (0, 0.004, 0.5, 0.996, 1)] == [
        *["under 1%"] * 2,
        "50%",
        *["over 99%"] * 2,
    ]


def test_age_bands_end_before_their_last_birthday():
    assert ages(0.5, 1) == "6 to under 12 months"
    assert ages(0.75, 5) == "9 months to under 5 years"


def test_a_long_list_counts_the_rest():
    assert some_of("ABC") == "A, B and C"
    assert some_of("ABCDEFGHIJ") == "A, B, C, D, E, F, G and 3 others"
