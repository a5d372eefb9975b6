// Our own fits to the provinces: to the stand-in, or to the records where someone has placed them.
#import "common.typ": *

#let marked = if synthetic [*Synthetic data.* ]
#let factors = rows("drc", "bayes_factors")
#let rankings = rows("drc", "rankings")
#let ranked(quantity, subset) = where(rankings, quantity: quantity, subset: subset)
#let total = n.provinces.len()
#let subsets = (
  all: [All three],
  vaccination_cases: [Vaccination, cases],
  serology_cases: [Sera, cases],
  serology: [Sera alone],
)
#let runs = subsets + (all_flat_prior: [All, flat prior])
// `show` of the row that has these values, or a dash where the fit failed.
#let cell(table, show-row, ..keys) = {
  let row = table.find(row => keys.named().pairs().all(((key, value)) => row.at(key) == value))
  if row == none [–] else { show-row(row) }
}

== Our fits to #if synthetic [a stand-in for] the records

#if synthetic [Nothing in this section is a finding about the DR Congo. It tests the steps that the real records would go through, which whoever holds them can run. We simulate a stand-in for each of the #total provinces from the model itself, at values close to the medians of the authors' chains. Each has #count(n.stand_in_sizes.vaccination) vaccination records, #count(n.stand_in_sizes.serology) sera and #count(n.stand_in_sizes.cases) cases.] else [This copy of the paper was built with the restricted records. The ledger's verdicts on the provinces therefore rest on the fits below, and not on the authors' chains.]

We fit both models to four subsets of each province's data, in the #n.settings.effectiveness form and with the #n.settings.priors priors. The model is averaged over each interval of age, and sera from infants under six months are left out. For speed, the sampler interpolates the model from a grid of ages, which each fit checks against the exact likelihood. #if not n.settings.at("always_vaccine", default: false) [Unlike the authors' fit to sera alone#if ran [ (@drc-selection)], ours has no vaccine, and puts all immunity down to infection.] Bayes factors come from bridge sampling, checked by the Savage–Dickey ratio. A Weibull term can hide at ages with no data, so the evidence for a constant rate is never strong. We therefore select the Weibull model only when its Bayes factor exceeds #n.settings.bayes_factor.

#if n.headline.flagged_fits == 0 [All #n.fits posteriors meet the convergence limits] else [Of #n.fits fits, #n.headline.flagged_fits failed or missed the convergence limits, and are flagged] (@drc-diagnostics). With all three data sets, the Weibull model is selected for #n.headline.weibull_provinces provinces#if synthetic [, and the selected model is the simulated one for #if n.recovery.models == total [all] else [#n.recovery.models of the] #total] (@drc-factors). #if n.close_calls_with_both_methods > 0 [Where the log Bayes factor is between −3 and 3, its two estimates differ by at most #pm(n, "largest_bf_gap").]

@drc-provinces gives effectiveness and risk. #if synthetic [The 95% intervals hold the simulated risk in #n.recovery.risk.covered of the #total provinces. They hold the simulated effectiveness in #n.recovery.gamma.covered under the draft's prior, with a mean error of #signed-val(n.recovery.gamma, "mean_bias", 2), and in #n.recovery.gamma_flat_prior.covered under a flat prior, with a mean error of #signed-val(n.recovery.gamma_flat_prior, "mean_bias", 2).#if n.recovery.gamma.covered < n.recovery.gamma_flat_prior.covered [ Where effectiveness is low, the draft's prior pulls it upward.]] The choice of prior moves effectiveness by up to #val(n, "largest_prior_shift", 2) (@drc-sensitivity). Averaging over the two models, in place of selecting one, moves it by at most #val(n, "largest_averaging_shift", 2) in any subset of the data. Risk from vaccination and cases is a median #val(n.risk_ratio, "risk", 2) times that from sera alone (@drc-own-risk), and #val(n.risk_ratio, "risk_without_factor", 1) times if the factor $beta slash alpha$ is left out. @drc-own-seroprevalence and @drc-own-rates show the fitted curves beside the data.

#let truth = if synthetic { rows("drc", "generating") }
#let place(row) = [#row.rank (#row.rank_lower–#row.rank_upper)]
#let columns(province, quantity) = (
  ..if synthetic { (cell(truth, row => num(row.at(quantity), 2), province: province),) },
  cell(ranked(quantity, "all"), row => interval(row, 2), province: province),
  cell(ranked(quantity + "_averaged", "all"), row => val(row, "estimate", 2), province: province),
  cell(ranked(quantity, "all"), place, province: province),
)
#let heads(name) = (..if synthetic { ([True],) }, name, [Averaged], [Rank])
#data-table(
  ([Province], ..heads[Effectiveness], ..heads[Risk]),
  n.provinces.map(province => (
    province,
    ..columns(province, "vaccine_effectiveness"),
    ..columns(province, "risk"),
  )),
  [#marked;Vaccine effectiveness and risk from all three data sets: the posterior mean and 95% interval under the selected model, the mean averaged over both models, and the rank (1 is the highest) with its 95% interval.],
) <drc-provinces>

#let factor(row) = {
  let both = [#val(row, "log_bf_constant", 1) / #if row.log_bf_savage_dickey == "" [–] else { pm(row, "log_bf_savage_dickey") }]
  if row.selected == "weibull" { strong(both) } else { both }
}
#data-table(
  ([Province], ..runs.values()),
  n.provinces.map(province => (
    province,
    ..runs.keys().map(subset => cell(factors, factor, province: province, subset: subset)),
  )),
  [#marked;Log Bayes factors of the constant over the Weibull model, by bridge sampling / by the Savage–Dickey ratio. The first has a Monte Carlo error of at most #num(largest(factors, "log_bf_constant_error"), 2). The second is left out where the posterior is too far from $eta_f = 0$. Bold marks the selection of the Weibull model.],
) <drc-factors>

#let checks = rows("drc", "diagnostics")
#let effective(row) = [#count(row.min_ess) (#num(row.max_autocorrelation_length, 0))#if row.flagged == "True" [†]]
#data-table(
  ([Province], [Model], ..runs.values()),
  n.provinces.map(province => ("constant", "weibull").map(model => (
    ..if model == "constant" { (province, [Constant]) } else { ([], [Weibull]) },
    ..runs.keys().map(subset => cell(checks, effective, province: province, subset: subset, model: model)),
  ))).join(),
  [#marked;The least bulk effective sample size over the parameters and risk, and in brackets the autocorrelation length in steps of a chain. The largest $hat(R)$ is #num(n.max_rhat, 3). #if n.headline.flagged_fits > 0 [A dagger marks a fit that missed the convergence limits, and a dash one that failed.]],
  labels: 2,
) <drc-diagnostics>

#plot("drc", "prior_sensitivity")[#marked;Vaccine effectiveness from all three data sets under two priors: posterior means and 95% intervals.] <drc-sensitivity>

#plot("drc", "risk")[#marked;Risk from three subsets of the data: posterior means and 95% intervals under the selected model, with a map of each subset's means.] <drc-own-risk>

#plot("drc", "seroprevalence")[#marked;(a) The provinces. (b) Sera, pooled by quarter of a year, with the posterior mean from all three data sets and the 95% interval without sera. Ages are on a square-root scale. The Weibull model is selected for the provinces before the legend.] <drc-own-seroprevalence>

#plot("drc", "rates")[#marked;(a) Vaccination records, pooled by quarter of a year, with the fitted share vaccinated and rate of vaccination, and their 95% intervals. (b) The force of infection from all three data sets, and its 95% interval without sera, each under its own selected model. (c) Vaccine effectiveness from all three data sets.] <drc-own-rates>
