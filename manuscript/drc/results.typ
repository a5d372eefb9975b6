#import "common.typ": *

=== Why vaccine effectiveness comes out low <drc-bias-section>

#let rows-drafted = by-gamma("hazard", "False")
#let rows-mended = by-gamma("take", "True")
#let orders = rows("drc_simulation", "by_design").map(row => float(row.in_order))

The draft finds that its fits understate $gamma$, and #if agrees("biased_low") [so do we] else [we do not find that at every value]: true values of #listed(sim.settings.gammas) come back, on average, as #decimals(rows-drafted.map(row => row.estimate)) (@drc-bias\a). It puts the bias down to the Weibull curves, which cannot follow the simulated force of infection. The caption of its Figure 1 also notes that the fitted vaccination hazard is too high, which anticipates our first cause. #if agrees("bias_from_weibull") [Our simulation agrees, since most of the bias survives the two changes below.] else [Our simulation points to two other causes.]

First, the draft simulates a take and fits a hazard. Where a share $p$ is protected, the hazard form matches the data when $gamma$ is replaced by $ln(1 - p) slash ln(1 - p slash gamma)$. That alone predicts #decimals(rows-drafted.map(row => row.hazard_equivalent)), and the authors' public chains have #decimals(draft.simulated_gammas). Second, its case weights assume as many people at every age, while the simulated population grows by #pct(sim.growth_rate, digits: 1) a year. The surplus of young cases is then read as a higher force of infection, which leaves less immunity to credit to the vaccine. #if draft.simulated_gammas.last() > float(rows-drafted.last().upper) [The authors' highest estimate lies above the range of ours, so this second cause may have been weaker in their simulation, which the draft does not describe fully enough to repeat.]

The mean bias is #signed(drafted.bias) as drafted, #signed(design("take", "False").bias) with the take form, #signed(design("hazard", "True").bias) with population weights and #signed(mended.bias) with both, all with the same Weibull curves (@drc-designs). The last figure is a balance, and no proof that the mended fit is unbiased. With very large samples its bias is #signed(mended.large_sample_bias)\; at our sample sizes the prior draws estimates towards its centre, and a true #rows-mended.last().gamma comes back as #num(rows-mended.last().estimate, 2).

The draft trusts the order of its estimates more than their values. #if agrees("means_in_order") [The order is right on average] else [Even the averages are out of order], #if agrees("one_survey_in_order") [and] else [but] one survey of each place puts all #in-words(sim.settings.gammas.len()) in order in #pct(drafted.in_order) of replicates as drafted, and in #pct(calc.min(..orders)) to #pct(calc.max(..orders)) across the four designs. As drafted, it finds the lowest in #pct(drafted.lowest_found). A ranking of provinces therefore needs intervals of its own, which we give in @drc-provinces.

#let with-error(row, name, show-value) = [#show-value(row.at(name)) ± #show-value(row.at(name + "_error"))]
#data-table(
  ([Form], [Weights], ..sim.settings.gammas.map(value => [$gamma$ = #value]), [Bias], [Large sample], [In order], [Lowest found]),
  rows("drc_simulation", "by_design").map(row => (
    upper(row.form.first()) + row.form.slice(1),
    if row.weights == "True" [Yes] else [No],
    ..by-gamma(row.form, row.weights).map(mean => num(mean.estimate, 2)),
    with-error(row, "bias", value => num(value, 3)),
    signed(row.large_sample_bias, digits: 3),
    with-error(row, "in_order", pct),
    with-error(row, "lowest_found", pct),
  )),
  [*Simulated data.* Mean fitted effectiveness over #sim.settings.replicates replicates, its bias, and how often one survey for each value puts them all in order or finds the lowest, with standard errors. "Large sample" is the bias with expected counts from surveys so large that the prior plays almost no part.],
  labels: 2,
) <drc-designs>

#plot("drc_simulation", "bias")[*Simulated data.* Fitted against true vaccine effectiveness, with the hazard form (a, b) or the take form (c, d), and with cases weighted by population (b, d) or not (a, c). Points are means of the posterior modes of #sim.settings.replicates surveys, and bars hold 95% of them. In (a), the line is what the hazard form alone predicts, and crosses are the authors' own results.] <drc-bias>

=== The provinces <drc-provinces-section>

#let total = n.provinces.len()
#let gammas = ranked("vaccine_effectiveness", "all").sorted(key: row => float(row.estimate))

#if synthetic [
  Nothing in this section is a finding about the DR Congo. It shows that the analysis runs from end to end and how well it recovers what was put in, and the ledger marks the draft's claims about its records as not checkable. Whoever holds the records can put them in place of the stand-in and run the same pipeline.
] else [
  Of the draft's claims, #tally("drc.", "reproduced") reproduce as stated, #tally("drc.", "reproduced-with-erratum") reproduce with an erratum and #tally("drc.", "differs") differ. The ledger lists them.
]

#if n.headline.flagged_fits == 0 [All #n.fits posteriors meet the convergence limits] else [Of #n.fits fits, #n.headline.flagged_fits failed or missed the convergence limits, and are flagged] (@drc-diagnostics). With all three data sets the Weibull model is selected for #n.headline.weibull_provinces provinces#if synthetic [, and the selected model is the generating one for #n.recovery.models of the #total] (@drc-seroprevalence, @drc-factors). #if n.close_calls_with_both_methods > 0 [In the #n.close_calls_with_both_methods comparisons with a log Bayes factor between −3 and 3, bridge sampling and the Savage–Dickey ratio differ by at most #num(n.largest_bf_gap, 2).]

Vaccine effectiveness runs from #interval(gammas.first(), 2) in #gammas.first().province to #interval(gammas.last(), 2) in #gammas.last().province, with 95% intervals. The interval of a province's rank typically spans #in-words(calc.round(n.median_rank_span)) places. The draft's prior peaks at #num(draft.prior_peak, 2), and a flat one moves the estimates by up to #num(n.largest_prior_shift, 2) (@drc-sensitivity). #if synthetic [The intervals hold the generating value in #n.recovery.gamma.covered provinces under the draft's prior, with a mean error of #signed(n.recovery.gamma.mean_bias), and in #n.recovery.gamma_flat_prior.covered under the flat one (#signed(n.recovery.gamma_flat_prior.mean_bias)).#if n.recovery.gamma.covered < n.recovery.gamma_flat_prior.covered [ Where effectiveness is low, the draft's prior pulls it upward.]]

#let ratio = n.risk_ratio.risk
Risk from vaccination and case data is a median #num(ratio, 2) times that from serology alone (@drc-risk). #if ratio < 1 [A fall is what one should expect, because a fit to serology alone puts all immunity down to infection. The draft reports a drastic rise, to which we return in @drc-risk-error.] #if synthetic [With all three data sets, the intervals hold the generating risk in #n.recovery.risk.covered of the #total provinces.]

#plot("drc", "seroprevalence")[#marked;The draft's Figure 2. (a) The provinces of 1997–2015 in their colours, with today's boundaries in black where they could be downloaded. (b) Sera, pooled by quarter of a year, with the posterior mean from all three data sets and the 95% interval from vaccination and cases alone. Ages are on a square-root scale. Provinces before the legend have a Weibull term, and those after it a constant force of infection.] <drc-seroprevalence>

#plot("drc", "risk")[#marked;The draft's Figure 4. Risk, the force of infection integrated to age ten, from three subsets of the data: posterior means and 95% intervals under the selected model, with a map of each subset's means.] <drc-risk>
