#import "common.typ": *

#let mend = settings.table1_correction
#let (cell-a, cell-b) = mend.counts.keys()
#let state(signs) = box(raw(signs))
#let total(signs) = "table1.total." + signs.replace("+", "p").replace("-", "n")
#let row-sum(signs) = evidence.at("belgium." + total(signs)).value
#let (best-row, next-row, ..) = rows("belgium", "table1_candidates")
*The thesis's Table 1 has a misprint.* The columns #state(cell-a) and #state(cell-b) (measles, mumps, rubella) add up to #row-sum(cell-a) and #row-sum(cell-b), but their printed totals are #printed(total(cell-a)) and #printed(total(cell-b)). We moved one person between the two in each cohort in turn. Doing so for the cohort of #best-row.birth_cohort gives the six likelihoods of #first to within #num(best-row.largest_loglik_gap, 3), while the next best cohort misses by #num(next-row.largest_loglik_gap, 1). We use the mended row, which the thesis's own fits appear to have used.

#let chosen(reading, criterion) = listed((first, second).map(
  year => [the #models.at(n.at(reading).selected.at(criterion).at(year)) model in #year],
))
#let bic-gap = largest(table3-names.map(name => (
  float(fit(name, reading: "as_published").bic) - float(printed("table3." + name + ".bic"))
)))
#let bic(year) = num(fit(n.corrected.selected.bic.at(year) + "_" + year).bic, 2)
*BIC appears to take the sample size as 8,* the number of columns. That choice gives every printed BIC to within #num(bic-gap, 3). With the number of sera, BIC selects #chosen("corrected", "bic") (#bic(first) and #bic(second))#if n.corrected.selected.bic != n.as_published.selected.bic [, so the splines have the support of AIC alone]. In its Table 3, the column of parameters counts only those of exposure, while its criteria rightly count all.

#let (a, b) = settings.exchanged_columns
#let (swapped, in-order) = (n.as_published.appendix1, n.corrected.appendix1)
#let pairs = rows("belgium", "exchange_candidates").filter(row => row.exchanged != "none")
*The waning fits appear to have two columns exchanged.* The tables list #state(a) before #state(b), while the vaccination matrix and the printed code take them in the other order. With the two exchanged in both surveys, our fixed-rate fit matches Appendix 1 to #num(swapped.waning_fixed.coverage_gap, 3) in coverage and #num(swapped.waning_fixed.exposure_gap, 3) in exposure (@belgium-overview). Without, it is off by up to #num(in-order.waning_fixed.coverage_gap, 3) and #num(in-order.waning_fixed.exposure_gap, 2). Of all #pairs.len() possible exchanges, the next best misses coverage by #num(pairs.at(1).coverage_gap, 3).

#let paired = "saturated_" + second + "_paired"
*Two printed fits are not optima.* We held the free waning fit's coverage and rates anywhere within their rounding, and let every exposure move. Its $-2 log L$ then stays #num(in-order.waning_free.loglik_shortfall_exposures_free, 0) above the least, or #num(swapped.waning_free.loglik_shortfall_exposures_free, 0) with the columns exchanged. Appendix 1’s column for #second stays #num(in-order.at(paired).loglik_shortfall_exposures_free, 0) above, and its coverage differs from that of the optima that we find by up to #num(calc.max(swapped.at(paired).coverage_gap, in-order.at(paired).coverage_gap), 2). An optimiser that stopped early would explain both, but we cannot confirm that.

#let loglik(name, ..reading) = float(fit(name, ..reading).minus2_loglik)
#let local = table3-names.filter(name => loglik(name, reading: "as_published") - loglik(name) > 0.05)
#let describe(name) = {
  let (model, year) = name.split("_")
  [#num(loglik(name, reading: "as_published") - loglik(name), 2) for the #models.at(model) model of #year]
}
#if local.len() > 0 [
  *The thesis's Table 3 holds #local.len() local optima.* A wider search lowers $-2 log L$ by #listed(local.map(describe)). The choice of model by AIC #if n.corrected.selected.aic == n.as_published.selected.aic [stands] else [changes] (@belgium-table3).
]
