"""What the evidence on our simulation and on the authors' has in common."""

from collections.abc import Iterable

from scipy.signal import find_peaks

from analysis.arrays import Array


def to_two_places(values: Iterable[float]) -> str:
    return ", ".join(f"{value:.2f}" for value in values)


def peak_ages(ages: Array, rates: Array) -> Array:
    """The ages of the peaks that rise above their valleys by a tenth of the highest rate."""
    return ages[find_peaks(rates, prominence=0.1 * rates.max())[0]]
