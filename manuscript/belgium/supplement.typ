#import "common.typ": *

#let panel(name, caption) = [#plot("belgium", name, caption, placement: none) #label("belgium-" + name)]

This section regenerates each table and figure of the thesis. In the figures, dots are the values that the thesis prints in its Appendix 1. Panels marked "errors repeated" show our fit from one typical start, with two data columns exchanged in the waning model. A dashed line there is our fit when it is also held at the boundaries where the thesis's appears to have stuck (@belgium-errors). Bands are 95% intervals for each cohort.

== Data

#panel("figure1")[The thesis's Figure 1: the sera that enter each model. Only the sizes that its text and tables give can be shown.]

#let (table1, table2) = (rows("belgium", "table1"), rows("belgium", "table2"))
#let states = table1.first().keys().slice(1, -1)
#let cells(table, cohort) = {
  let row = table.find(row => row.birth_cohort == cohort)
  let mended(key) = int(row.cells_mended) > 0 and key in settings.table1_correction.counts
  states.map(key => if row == none [] else if mended(key) { strong(row.at(key) + "*") } else { row.at(key) })
}
#let totals(table) = states.map(key => count(table.map(row => int(row.at(key))).sum()))
#let heads(year) = states.map(key => if key == "total" { year } else { raw(key) })
#data-table(
  ([Cohort], ..heads(first), ..heads(second)),
  table2.map(row => (row.birth_cohort, ..cells(table1, row.birth_cohort), ..cells(table2, row.birth_cohort)))
    + (([All], ..totals(table1), ..totals(table2)),),
  [The thesis's Tables 1 and 2: people by result for measles, mumps and rubella, in #first (left) and #second (right), each followed by its total. The starred cells are mended.],
  size: 7.5pt,
) <belgium-counts>

#panel("figure2")[The thesis's Figure 2: the birth cohorts against the MMR schedule and the two surveys.]

#panel("appendix2")[The thesis's Appendix 2: the share seropositive, with Wilson's intervals. Dashed lines enclose the cohorts that were of an age for the second dose between the surveys.]

#let sampled = rows("belgium", "appendix3")
#let test(kind) = {
  let row = sampled.find(row => row.characteristic == kind)
  let p = if float(row.p) < 0.0001 [$p < 0.0001$] else [$p = #num(row.p, 4)$]
  [#num(row.chi_square, 2) for #kind.replace("_", " ") (#p, printed as #printed("appendix3." + kind + ".chi_square"))]
}
#let person(row) = (row.level, ..(first, second).map(y => [#row.at("n_" + y) (#num(row.at("percent_" + y), 1))]))
#let height = calc.ceil(sampled.len() / 3)
#data-table(
  ([Group], first, second) * 3,
  range(height).map(i => range(3).map(j => {
    let row = sampled.at(i + j * height, default: none)
    if row == none { ([],) * 3 } else { person(row) }
  })),
  [The thesis's Appendix 3: people (%) in the cohorts that both surveys sampled. Pearson's $chi^2$ is #listed(("gender", "region", "birth_cohort").map(test)). The first has Yates's correction.],
) <belgium-appendix3>

== Fits

#data-table(
  ([Model], ..antigens.map(antigen => ([#capital(antigen): thesis], [ours])).flatten()),
  ((first, second).map(year => ("saturated_" + year, spline(year))).flatten() + ("waning_free",)).map(name => (
    label-of(name),
    ..antigens.map(d => (printed-interval("table4." + name + "." + d), interval(rate(name, "seroconversion", d), 2))),
  )),
  [The thesis's Table 4 beside our corrected fits: seroconversion, with 95% intervals.],
  size: 7.5pt,
) <belgium-table4>

#panel("figure3")[The thesis's Figure 3: coverage of the same cohorts in both surveys. In the oldest cohorts of #second nearly everyone is seropositive, so vaccination and infection are hard to tell apart.]

#panel("figure4")[The thesis's Figure 4: coverage under the saturated, spline and waning models.]

#panel("figure5")[The thesis's Figure 5: the probability of infection by the time of the survey, at the best optimum and (dotted) at the one reached from a typical start, which has the thesis's likelihood. The thesis prints values for panel (a) only.]

#panel("figure6")[The thesis's Figure 6: annual exposure in the free waning model. The thesis prints values for panel (a) only, among them the mumps exposure of 1.00 in the cohort of 1994. The cohort of #(int(first) - 1) was first sampled at the age of vaccination, so its exposure before #first is not identified.]

#let fixed(kind, digits) = listed(antigens.map(antigen => num(settings.fixed_rates.at(kind).at(antigen), digits)))
#panel("figure7")[The thesis's Figure 7: coverage with seroconversion fixed at #fixed("seroconversion", 2) and annual waning at #fixed("waning", 3), for measles, mumps and rubella. Its points from Flemish household surveys are left out, as their values are not printed.]

#let appendix = rows("belgium", "appendix1").filter(row => row.cohort != "")
#let line(name, cohort) = {
  let found = appendix.filter(row => row.fit == name and row.cohort == cohort)
  let columns = if name == "saturated_" + first { ("printed", "corrected") } else { ("printed", "as_stuck", "corrected") }
  columns.map(key => found.map(row => box(width: 2.2em, align(right, num(row.at(key), 2)))).join())
}
#let cohorts = table1.map(row => row.birth_cohort)
#data-table(
  ([Cohort], [#first: thesis], [corrected], [#second: thesis], [stuck], [corrected]),
  cohorts.map(c => (c, ..line("saturated_" + first, c), ..line("saturated_" + second + "_paired", c))),
  [The thesis's Appendix 1, saturated models. Each cell holds coverage, then exposure to measles, mumps and rubella. "Stuck" is our fit with two estimates held at their printed boundaries.],
  size: 7.5pt,
) <belgium-appendix1>
#data-table(
  ([Cohort], ..("Free", "Fixed").map(rates => ([#rates: thesis], [errors repeated], [corrected])).flatten()),
  cohorts.map(c => (c, ..line("waning_free", c), ..line("waning_fixed", c))),
  [The thesis's Appendix 1, waning models with free and fixed rates. Each cell holds coverage, then annual exposure up to #first. "Errors repeated" has two data columns exchanged and, in the free fit, the mumps exposure of 1994 held at 1. A dash marks a value that the data cannot determine.],
  size: 7pt,
) <belgium-appendix1-waning>

== Do the intervals hold the truth? <belgium-bootstrap>

#let runs = numbers("calibration_belgium")
#let found = rows("calibration_belgium", "coverage")
#let kinds = (coverage: "coverage", seroconversion: "seroconversion", exposure: "exposure", annual_exposure: "annual exposure", waning: "waning")
#let share(row, key) = [#num(100 * float(row.at(key)), 1) ± #num(100 * float(row.at(key + "_error")), 1)]
#let range-of(rows, key) = {
  let ranked = rows.sorted(key: row => float(row.at(key)))
  let shown(row) = [#share(row, key)%]
  [#shown(ranked.first()) to #shown(ranked.last())]
}
#let short = found.filter(row => float(row.covered) + 2 * float(row.covered_error) < 0.95)
#let least(row) = [#raw(row.parameter) in the fit "#label-of(row.fit)", at #share(row, "covered")%]
#let over-fits(key) = runs.fits.values().map(run => run.at(key)).sum()
We simulated #runs.fits.waning_free.replicates surveys of the Belgian sizes from each of #runs.fits.len() corrected fits, and refitted each with the full search; #count(over-fits("converged")) of the #count(over-fits("replicates")) converged. The command `serofit coverage` widens its intervals to allow for the number of parameters and for bias. This paper's tables use neither allowance, so that they can be compared with the thesis. We scored both. The command's 95% intervals hold the true vaccine coverage #range-of(found.filter(row => row.kind == "coverage"), "covered") of the time, and the other quantities #range-of(found.filter(row => row.kind != "coverage"), "covered") (@belgium-calibration; ± gives a standard error). #if short.len() > 0 [They are somewhat too narrow: #short.len() of the #found.len() rows fall short by more than two standard errors.] else [None falls short by more than two standard errors.] Those rows pool the parameters of a kind. Of the #runs.least_covered.among parameters that are scored in every survey, the least often held is #least(runs.least_covered). This paper's plain intervals hold the truth #range-of(found, "plain_covered") of the time, and their worst is #least(runs.least_covered_plain). Wald intervals alone, the thesis's method, hold the truth #range-of(found, "wald_covered") of the time. They fail where the truth is at or near 0, since an estimate of 0 has no Wald interval, and no Wald interval on the logit scale reaches 0. The check of fit, which warns when its $p$ is under #runs.poor_fit_level, raised a false alarm for #over-fits("poor_fit_warnings") of these surveys. All this tests the intervals when the model is true, which it need not be. #stale-note("calibration_belgium")

#data-table(
  ([Simulated from], [Quantity], [Intervals], [Hold the truth (%)], [Median width], [Bias], [Profiled (%)], [Plain (%)], [Wald alone (%)]),
  found.map(row => (
    label-of(row.fit),
    capital(kinds.at(row.kind)),
    count(row.intervals),
    share(row, "covered"),
    val(row, "median_width", 3),
    val(row, "bias", 4),
    share(row, "profile"),
    share(row, "plain_covered"),
    share(row, "wald_covered"),
  )),
  [Parametric bootstrap on synthetic surveys: how often the command's 95% interval holds the value simulated from, with its standard error. Only a random sample of each survey's exposures is scored. "Profiled" is the share of intervals that came from the profile likelihood. "Plain" and "Wald alone" say how often this paper's and the thesis's kinds of interval hold the truth. A missing Wald interval counts as a miss.],
  labels: 2,
) <belgium-calibration>
