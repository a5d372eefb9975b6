#import "common.typ": *

#let loglik-gap = largest(table3-names.map(name => (
  float(fit(name, reading: "as_published").minus2_loglik) - float(printed("table3." + name + ".minus2_loglik"))
)))
#let table4 = (first, second).map(year => ("saturated_" + year, spline(year))).flatten()
#let table4-claims = table4.map(name => claims("belgium.table4." + name).len()).sum()
#let table4-matched = table4.map(name => matched("table4." + name)).sum()
#let response(year, antigen) = num(rate("saturated_" + year, "seroconversion", antigen).estimate, 2)
#let chosen(reading, criterion) = listed((first, second).map(
  year => [the #models.at(n.at(reading).selected.at(criterion).at(year)) model in #year],
))
#let coverage(year) = select(spline(year), "coverage")
#let aged-one(year) = interval(coverage(year).last(), 2)
#let older(year) = coverage(year).slice(0, -1).map(row => float(row.estimate))
#let span(year) = [#num(calc.min(..older(year)), 2) to #num(calc.max(..older(year)), 2)]

*The models without waning #if table4-matched == table4-claims and loglik-gap < 0.05 [reproduce] else [reproduce in part].* With one misprint mended (@belgium-errors), and from one typical start, we obtain all #table3-names.len() values of $-2 log L$ in the thesis's Table 3 to within #num(loglik-gap, 3), #table4-matched of their #table4-claims seroconversion rates and limits, and #matched("appendix1.saturated_" + first) of the #claims("belgium.appendix1.saturated_" + first).len() estimates printed for #first. Of the #claims("belgium.appendix1.saturated_" + second).len() estimates that its appendix prints for #second, #tally("belgium.appendix1.saturated_" + second, "differs") differ from ours. A wider search improves some of these fits (@belgium-table3), and AIC selects #chosen("corrected", "aic"). Under those models coverage at age 1 is #aged-one(first) in #first and #aged-one(second) in #second#if holds("below_target") [, below the #pct(settings.coverage_target) target, as the thesis says]. But many children of that age are only just due their dose. In the older cohorts coverage runs from #span(first) in #first, and from #span(second) in #second.

#let criterion(name, key) = {
  let (model, year) = name.split("_")
  let value = num(fit(name).at(key), 2)
  let best = n.corrected.selected.at(key, default: (:)).at(year, default: none) == model
  (num(printed("table3." + name + "." + key), 2), if best { strong(value) } else { value })
}
#data-table(
  ([Model], [Parameters], [$-2 log L$: thesis], [ours], [AIC: thesis], [ours], [BIC: thesis], [ours], [$p$]),
  table3-names.map(name => (
    label-of(name),
    fit(name).n_parameters,
    ..("minus2_loglik", "aic", "bic").map(key => criterion(name, key)),
    if float(fit(name).predictive_p) < 0.01 [< 0.01] else { num(fit(name).predictive_p, 2) },
  )),
  [Belgian models without waning: the thesis's Table 3 beside the best optima that we find. Bold marks each criterion's choice. A small $p$, the approximate chance of so large a deviance, marks a poor fit.],
) <belgium-table3>

#let waning(antigen) = rate("waning_free", "waning", antigen)
#let (before, after) = (n.as_published, n.corrected)
*The free waning fit #if matched("is_maximum.waning_free") > 0 [reproduces] else [does not reproduce].* The thesis gives annual waning of #printed("waning.measles.estimate") for measles and #printed("waning.mumps.estimate") for mumps. We find #interval(waning("measles"), 4) and #interval(waning("mumps"), 4) (@belgium-rates). The thesis was also puzzled that waning lowered the estimated coverage of the cohorts of #settings.younger_cohorts.first() to #settings.younger_cohorts.last(), where theory expects a rise. We see that in #before.younger.lowered of these #before.younger.cohorts cohorts when we exchange two columns of the data, as the thesis appears to have done, and in #after.younger.lowered when we do not#if not holds("waning_lowers_younger") [, so the exchange largely explains the puzzle] (@belgium-overview). 
#let control = after.older_without_waning
#let points(rise) = num(100 * rise, 1)

The thesis's main finding, that older cohorts have higher coverage under the waning model, #if holds("waning_raises_older") [recurs] else [does not recur]: the estimate rises in #after.older.raised of #after.older.cohorts of them, and by #points(after.older.mean_rise) percentage points on average over the saturated model. That need not come from waning, since this fit also adds the second survey. With every waning rate held at 0, #control.raised of them rise, and the mean rise is #points(control.mean_rise) points.

#plot("belgium", "overview")[Belgian MMR serology. (a) Coverage under fixed rates: the thesis's printed values, and our fits with and without two columns exchanged. (b) Coverage under the free waning model, with 95% intervals, and without waning. (c) Seroconversion in each survey, and in the waning model, which must give both one value.] <belgium-overview>

#let apart = ("saturated_" + first, "saturated_" + second + "_paired").map(name => float(fit(name).aic)).sum()
#let poor = float(fit("waning_free").predictive_p) < 0.01
#let bootstrap = numbers("calibration_belgium").fits.waning_free
*#if poor [The waning model does not describe these data] else [The waning model passes a check of fit].* Its deviance is #num(fit("waning_free").deviance, 0), where the largest in #bootstrap.replicates surveys simulated from it is #num(bootstrap.largest_deviance, 0). On the same sera, a saturated model for each survey has an AIC of #count(apart) against its #count(fit("waning_free").aic). Between the surveys, estimated seroconversion goes from #response(first, "measles") to #response(second, "measles") for measles and from #response(first, "mumps") to #response(second, "mumps") for mumps, though the thesis reports no change of vaccine. #if poor [The model can meet a fall only with waning and a rise only with infection, though a difference between the assays could cause either, and second doses a rise. We would therefore not take its rates, the thesis's or ours, as a measure of how fast antibody is lost.]

#let held(keep) = {
  let shares = rows("calibration_belgium", "coverage").filter(keep).map(row => float(row.covered))
  [#pct(calc.min(..shares)) to #pct(calc.max(..shares))]
}
In a parametric bootstrap, the nominal 95% intervals held the true coverage #held(row => row.kind == "coverage") of the time, depending on the model, and the true seroconversion #held(row => row.kind == "seroconversion") (@belgium-bootstrap).

#let rates(name, kind, digits, id) = (
  ([Thesis], ..antigens.map(antigen => printed-interval(id + "." + antigen))),
  ([Columns exchanged], ..antigens.map(d => interval(rate(name, kind, d, reading: "as_published"), digits))),
  ([Corrected], ..antigens.map(antigen => interval(rate(name, kind, antigen), digits))),
)
#let headed(title, body) = body.enumerate().map(((i, row)) => (if i == 0 { title } else [], ..row))
#data-table(
  ([Quantity], [Fit], ..antigens.map(capital)),
  headed([Seroconversion], rates("waning_free", "seroconversion", 2, "table4.waning_free"))
    + headed([Annual waning], rates("waning_free", "waning", 4, "waning")),
  [The Belgian waning model with its rates estimated, and their 95% intervals.],
  labels: 2,
) <belgium-rates>
