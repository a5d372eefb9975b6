import numpy as np
import pytest
from scipy.integrate import simpson
from scipy.special import lambertw

from analysis.errors import CannotFitError
from analysis.models import seir
from analysis.models.seir import Seir

MODEL = Seir(population=1e6, latent_days=8, infectious_days=7)
R0 = np.array([1.5, 4.0, 13.0])


def test_people_are_conserved_and_the_final_size_is_kermack_and_mckendricks():
    state = MODEL.solve(R0, np.linspace(0, 3000, 50))
    assert sum(state.values()) == pytest.approx(1e6)
    escaped = -lambertw(-R0 * (1 - 1e-6) * np.exp(-R0)).real / R0
    assert state["susceptible"][:, -1] / 1e6 == pytest.approx(escaped, rel=1e-6)


def test_incidence_is_the_flow_out_of_the_latent_stage_even_after_a_gap():
    days = np.linspace(0, 35, 351)
    flow = MODEL.solve(R0, days)["exposed"] / 8
    weeks = [simpson(flow[:, k : k + 71], dx=0.1) for k in (0, 280)]
    found = MODEL.incidence(R0, np.array([0.0, 28]), np.array([7.0, 35]))
    assert found == pytest.approx(np.transpose(weeks), rel=1e-6)


@pytest.mark.filterwarnings("ignore:Excess work")
def test_a_solver_that_gives_up_returns_no_numbers(monkeypatch):
    monkeypatch.setattr(seir, "MOST_STEPS", 5)
    with pytest.raises(CannotFitError, match="could not be solved"):
        MODEL.solve(R0, np.array([0.0, 100, 200]))
