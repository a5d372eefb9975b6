"""One competing-rates run with awkward group names, followed into every output."""

import base64
import csv
import re
import zipfile
from html.parser import HTMLParser
from xml.etree import ElementTree

import numpy as np
import pytest

from analysis import fit_catalytic, fit_competing
from tests.surveys import districts, serology

FOIS = {"<script>": 0.05, "=1+1": 0.1, "$x_$": 0.2, "../a": 0.4}


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.links, self.texts = set(), [], []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.texts.append(data.strip())


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    return tmp_path_factory.mktemp("outputs") / "out"


@pytest.fixture(scope="module")
def result(out):
    options = {"by": "district", "foi": "constant", "jobs": 1, "quiet": True}
    return fit_competing(districts(FOIS), target=0.7, age_bands=[1, 5, 13], out=out, **options)


@pytest.fixture(scope="module")
def page(result, out):
    return Page((out / "report.html").read_text(encoding="utf-8"))


def test_the_answer_matches_the_closed_form(result):
    # Immunity from 1 to 13 years is 1 - (exp(-foi) - exp(-13 foi)) / (12 foi).
    foi = np.array(list(FOIS.values()))
    truth = 1 - (np.exp(-foi) - np.exp(-13 * foi)) / (12 * foi)  # 28%, 47%, 69% and 86%
    said = repr(result)
    assert "Very likely below it: <script>, =1+1 and $x_$. Very likely above it: ../a." in said
    shown = re.search(r"<script> is the most susceptible, with ([\d.]+)%", said)
    assert float(shown[1]) == pytest.approx(100 * truth[0], abs=0.2)
    assert result.tables["ranking"]["group"].tolist() == list(FOIS)


def test_names_stay_text_in_the_report(page):
    assert "script" not in page.tags
    assert set(FOIS) <= set(page.texts)
    plots = [base64.b64decode(link.partition(",")[2]) for link in page.links if "svg" in link[:20]]
    assert len(plots) > len(FOIS)
    for plot in plots:
        assert not any("script" in node.tag for node in ElementTree.fromstring(plot).iter())


def test_the_report_loads_nothing(page):
    assert all(link.startswith(("data:", "#")) for link in page.links)
    assert not re.search(r"url\(|@import", " ".join(page.texts))


def test_no_csv_cell_is_a_formula(result, out):
    for path in out.glob("*.csv"):
        with path.open(encoding="utf-8") as file:
            names = {row["group"] for row in csv.DictReader(file)}
        assert names == {"<script>", "'=1+1", "$x_$", "../a"}


def test_no_name_is_a_path(result, out):
    assert list(out.parent.iterdir()) == [out]
    members = zipfile.ZipFile(out / "draws.npz").namelist()
    assert all(name.count("/") == 2 and not name.startswith(".") for name in members)
    assert np.load(out / "draws.npz")["=1+1/constant/foi_constant"].ndim == 2


def test_a_name_is_not_read_as_a_formula_in_a_plot(result, tmp_path):
    figure = result.plot("$x_$")
    figure.savefig(tmp_path / "plot.png")  # as a formula, this name would fail to parse
    assert figure.axes[0].get_title("left").startswith(r"\$x_\$")


def test_a_result_cannot_be_changed(result):
    table = result.estimates
    table["estimate"] = -1.0
    assert (result.estimates["estimate"] > 0).all()
    with pytest.raises(AttributeError):
        result.estimates = table


def test_a_command_that_a_note_names_is_set_as_code(tmp_path):
    fit_catalytic(serology(), out=tmp_path / "out", quiet=True)
    page = (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert "use <code>serofit competing</code> instead" in page
