"""The draft's Figures 1 to 4, from its authors' chains and simulated surveys."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from analysis.inputs.boundaries import Boundaries
from analysis.plots.style import GREY, INK, new_figure, styled
from analysis.studies.drc.authors import files
from analysis.studies.figures.drc import provinces, simulation
from analysis.studies.figures.drc.simulation import AGE, SUBSETS
from analysis.studies.figures.saving import Drawing
from analysis.studies.outputs import Outputs

COLOURS = simulation.gamma_colours(files.TRUE_GAMMAS)


def _refits(axes: Axes, rows: pd.DataFrame) -> None:
    """Our posteriors of gamma against the true values, in both forms."""
    axes.plot((0.55, 0.95), (0.55, 0.95), "--", color=INK, linewidth=0.9)
    for form, marker, fill in (("take", "o", None), ("hazard", "s", "white")):
        for row in rows[(rows["form"] == form) & (rows["subset"] == "all")].itertuples():
            colour = COLOURS[row.gamma]
            axes.vlines(row.gamma, row.lower, row.upper, color=colour, linewidth=1)
            axes.plot(row.gamma, row.estimate, marker, color=colour, markerfacecolor=fill)
        axes.plot([], [], marker, color=GREY, markerfacecolor=fill, label=form.capitalize())
    axes.legend(loc="upper left", handletextpad=0, borderpad=0)
    axes.set(title="(c) Our fits to all three", xticks=files.TRUE_GAMMAS, yticks=(0.4, 0.6, 0.8, 1))
    axes.set(xlabel="True effectiveness", ylabel="Fitted")


def _curves(axes: Axes, curves: pd.DataFrame, quantity: str, *gammas: float) -> None:
    for gamma in gammas:
        rows = curves[(curves["quantity"] == quantity) & (curves["gamma"] == gamma)]
        axes.plot(rows["age"], rows["estimate"], color=COLOURS[gamma], linewidth=1.1)
    axes.set_xlabel(AGE)


def _rates(infection: Axes, doses: Axes, curves: pd.DataFrame, folder: Path) -> None:
    _curves(infection, curves, "foi", *COLOURS)
    infection.set(title="(d) Force of infection", ylabel="Fitted, per year")
    infection.set(xlim=(0, 60), ylim=(0, None))
    twin = infection.twinx()  # the simulated rate comes with no unit
    twin.plot(*files.injected_foi(folder), "--", color=INK, linewidth=0.9)
    twin.set(ylabel="Simulated, no unit", ylim=(0, None))
    twin.spines["right"].set_visible(True)
    _curves(doses, curves, "vaccination_hazard", *COLOURS)
    for gamma, colour in COLOURS.items():
        doses.plot(*files.injected_vaccination(folder, gamma), "--", color=colour, linewidth=0.8)
    doses.set(title="(e) Vaccination hazard", ylabel="Per year", xlim=(0.25, 2), ylim=(0, None))


def _fits(panels: Mapping[str, Axes], curves: pd.DataFrame, folder: Path) -> None:
    surveys, rows = files.simulated_surveys(folder), np.arange(1, 61)
    for gamma in (min(COLOURS), max(COLOURS)):
        survey = surveys[gamma]
        observed = {
            "immunity": files.injected_immunity(folder, gamma),
            "coverage": (rows / 12, survey.vaccinated / survey.asked),
            "cases": (rows, survey.cases / survey.cases.sum()),
        }
        for quantity, axes in panels.items():
            axes.plot(*observed[quantity], "o", color=COLOURS[gamma], ms=2, mew=0, alpha=0.6)
            _curves(axes, curves, quantity, gamma)
    panels["immunity"].set(title="(f) Seroprevalence", ylabel="Share immune", xlim=(0, 20))
    panels["coverage"].set(title="(g) Vaccination", ylabel="Share vaccinated", xlim=(0, 5))
    panels["cases"].set(title="(h) Cases", ylabel="Share of cases", xlim=(0, 20))


@styled()
def recovery(chains: Outputs, refits: pd.DataFrame, folder: Path) -> Figure:
    """The draft's Figure 1, with our fits in (c). ``folder`` holds the authors' files."""
    figure = new_figure(5.6)
    top, middle, bottom = figure.subfigures(3, squeeze=False).flat
    *densities, ours = top.subplots(1, 3)
    for axes, (subset, title) in zip(densities, SUBSETS.items(), strict=True):
        simulation.posteriors(axes, chains["simulation_quantiles.csv"], subset, COLOURS)
        axes.set(title=title, xlim=(0.1, 1))
    _refits(ours, refits)
    curves = chains["simulation_curves.csv"]
    infection, doses = middle.subplots(1, 2)
    _rates(infection, doses, curves, folder)
    panels = zip(("immunity", "coverage", "cases"), bottom.subplots(1, 3), strict=True)
    _fits(dict(panels), curves, folder)
    simulation.gamma_legend(figure, COLOURS)
    return figure


def of_provinces(chains: Outputs, *maps: Boundaries | None) -> dict[str, Drawing]:
    """The draft's Figures 2 to 4 by file name. The records are not public, so none has points."""
    curves, estimates, factors = (
        chains[f"{name}.csv"].replace({"province": files.NAMES})
        for name in ("curves", "estimates", "bayes_factors")
    )
    drafted = factors[factors["subset"] == "all"].set_index("province")["drafted"].to_dict()
    records: dict[str, dict[str, None]] = {name: {} for name in files.NAMES.values()}
    study = provinces.Study(records, curves, estimates, drafted, None, maps[0], maps[1])
    both_ways = {
        "risk_as_plotted": "(a) As the authors' notebook computes it",
        "risk": "(b) Corrected",
    }
    return {
        "rates": lambda: provinces.rates(study),
        "seroprevalence": lambda: provinces.seroprevalence(study),
        "risk": lambda: provinces.risks_side_by_side(study, both_ways),
    }
