"""One measured figure and its target."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Measure:
    what: str
    value: float
    unit: str
    at_most: float | None = None
    at_least: float | None = None

    @property
    def holds(self) -> bool:
        """NaN meets no target."""
        low_enough = self.at_most is None or self.value <= self.at_most
        return low_enough and (self.at_least is None or self.value >= self.at_least)

    def __str__(self) -> str:
        digits = ".3g" if self.value < 999 else ",.0f"
        line = f"{self.what}: {self.value:{digits}} {self.unit}"
        limits = {"at most": self.at_most, "at least": self.at_least}
        target = ", ".join(f"{word} {x:g}" for word, x in limits.items() if x is not None)
        return (
            f"{line} (target {target}: {'holds' if self.holds else 'MISSED'})" if target else line
        )
