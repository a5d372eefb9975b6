#import "common.typ": *

== A second experiment: smaller surveys in a growing population <drc-simulator>

#let s = sim.settings
#let by-gamma(form, weights) = where(rows("drc_simulation", "by_gamma"), form: form, weights: weights)

The authors' simulated surveys are large. To see how the method behaves with fewer records, we simulated an epidemic of our own. It differs from theirs, so it gives no verdict on the draft.

The simulator follows people who are maternally immune, susceptible, infectious, recovered or vaccinated. As in the draft, the basic reproduction number is #s.r0, effective coverage rises to #pct(s.coverage) over #s.rise_years of #s.years years, and reported coverage is effective coverage divided by $gamma$. The draft also names UN demography and POLYMOD contacts, but gives no more. We use the United Nations' birth and death rates for the DR Congo in #s.demography_year, under which the population grows by #pct(sim.growth_rate, digits: 1) a year, and the contact matrix that Prem and others projected from POLYMOD @drc-prem. The rest is our choice. The epidemic first runs for #s.burn_in_years years without vaccine. The generation time is #s.generation_days days, and there are no seasons. Maternal immunity lasts #s.maternal_months months on average, and does not block the vaccine. The age at vaccination is Weibull, with shape #s.vaccination_age.shape and scale #s.vaccination_age.scale_months months.

We survey the final year #s.replicates times for each $gamma$, with #count(s.sizes.vaccination) vaccination records, #count(s.sizes.serology) sera and #count(s.sizes.cases) cases. For each survey we find the posterior mode of the Weibull model, on the sampler's unbounded scale, in four designs: with either form of effectiveness, and with or without weighting the cases by the population at each age.

Here the form of effectiveness explains only part of the bias (@drc-designs, @drc-bias). The mean bias is #pm(drafted, "bias") as drafted, #pm(design("take", "False"), "bias") with the take form, and #pm(mended, "bias") with population weights as well. A growing population has a surplus of young cases. Without weights, the model reads that as a higher force of infection, which leaves less immunity to credit to the vaccine. The small bias that remains is partly a balance of errors. At these sample sizes the prior draws every estimate towards its centre, and a true #by-gamma("take", "True").last().gamma comes back as #num(by-gamma("take", "True").last().estimate, 2).

Small surveys also rank places less reliably. As drafted, one survey for each value puts all #in-words(s.gammas.len()) in order in #pct(drafted.in_order) of replicates (standard error #pct(drafted.in_order_error)), and finds the lowest in #pct(drafted.lowest_found) (#pct(drafted.lowest_found_error)). @drc-own-recovery shows the first survey for each value. #if agrees("data_fit_well") [Its fits pass a posterior predictive check, so such a check gives no warning of their bias.] #if sim.flagged_fits > 0 [Of these fits, #in-words(sim.flagged_fits) missed the convergence limits.]

#let widest = calc.max(..rows("drc_simulation", "by_gamma").map(row => float(row.upper) - float(row.lower)))
#let share(row, name) = [#pct(row.at(name)) ± #pct(row.at(name + "_error"))]
#data-table(
  ([Form], [Weights], ..s.gammas.map(value => [$gamma$ = #value]), [Bias], [Large sample], [In order], [Lowest found]),
  rows("drc_simulation", "by_design").map(row => (
    upper(row.form.first()) + row.form.slice(1),
    if row.weights == "True" [Yes] else [No],
    ..by-gamma(row.form, row.weights).map(mean => val(mean, "estimate", 2)),
    pm(row, "bias"),
    signed(row.large_sample_bias, digits: 3),
    share(row, "in_order"),
    share(row, "lowest_found"),
  )),
  [*Synthetic data.* Mean fitted effectiveness over #s.replicates replicates, its bias, and how often one survey for each value puts them all in order or finds the lowest, with standard errors. Those of the means are about #num(widest / 3.92 / calc.sqrt(s.replicates), 2) or less. "Large sample" is the bias in surveys so large that the prior plays almost no part.],
  labels: 2,
) <drc-designs>

#plot("drc_simulation", "bias")[*Synthetic data.* Fitted against true effectiveness, with the hazard form (a, b) or the take form (c, d), and with cases weighted by population (b, d) or not (a, c). Points are means over #s.replicates surveys, and bars hold 95% of them. In (a), the line is the hazard that protects as many children as the true take, and the crosses are the authors' results for their own surveys.] <drc-bias>

#plot("drc_simulation", "recovery")[*Synthetic data.* One of our surveys for each $gamma$, fitted as drafted. (a, b) Posteriors of $gamma$ with and without sera, with the true values dashed and the prior in yellow. (c, d) Posterior mean rates from all three data sets, and the simulator's own. The fitted rate of vaccination describes reported doses, and the simulated one effective doses. (e–g) Data and fits for the lowest and the highest $gamma$.] <drc-own-recovery>
