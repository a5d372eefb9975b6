#import "common.typ": *

== The closed form <poland-closed-form>

Write $theta = gamma_1 t + gamma_2$. Let $l_i$ and $u_i$ be the ends of age group $i$, each cut off at the age $a$. A person tested at time $t$ was aged $s$ at time $t - a + s$, so @poland-model gives

$ -ln q(t, a) = sum_i alpha_i [(1 + gamma_3)(u_i - l_i) + (cos(theta - gamma_1 (a - l_i)) - cos(theta - gamma_1 (a - u_i))) / gamma_1]. $

We read the printed product as the same sum with $u_i$ in place of $a - l_i$, and $l_i$ in place of $a - u_i$; its subscripts are hard to make out in our copy. The two agree when one level holds from birth, as in the toy model. Time is counted from the first survey year. The cycle's length, $2 pi slash gamma_1$, has no posterior mean, because $gamma_1$ has density at zero, so we give its median and its mode. Lesser modes come and go with the sampler's seed, so we report the main one.

== The toy study

#let t = toy.settings
The force of infection is $#t.level (sin gamma t + #(1 + t.baseline))$ with a true $gamma$ of $pi$. Each of #t.boxes yearly boxes holds #t.tested people aged under #t.oldest years, and their susceptible shares alternate between #num(toy.shares.at(0), 3) and #num(toy.shares.at(1), 3). Cohorts are born at multiples of one over their number a year.

The paper measured its distances between chains of #count(t.paper.iterations) steps (the exponent is unclear in our copy) that accepted about #pct(t.paper.accepted) of proposals. A chain of $n$ steps that accepts a share $p$ holds at most about $n p slash (2 - p)$ effective draws. For the ranges of @poland-table1 we drew that many values from each posterior, and took the median of #t.paper.chains runs, as the paper does. This is the least error that its runs can have had. Starred values lie outside their ranges by more than their rounding. About one in twenty would do so by chance, so we judge the table as a whole (@poland-results).

#let digits(quantity) = if quantity == "order" { 2 } else { 3 }
#let entry(quantity, cohorts) = {
  let (exact, measured) = ("exact", "as_measured").map(method => cell(method, quantity, cohorts))
  if exact == none { return ([–],) * 3 }
  let starred = exact.printed != "" and (float(exact.printed) < float(measured.lower) - 0.0005 or float(exact.printed) > float(measured.upper) + 0.0005)
  let fine = if quantity == "order" { 2 } else { 5 }
  (
    [#num(exact.printed, digits(quantity))#if starred [\*] else { hide[\*] }],
    val(exact, "estimate", fine),
    [#val(measured, "lower", digits(quantity)) to #val(measured, "upper", digits(quantity))],
  )
}
#let names = (
  wasserstein: "Wasserstein distance",
  order: "Order of convergence",
  mean_difference: "Difference of means",
  sd_difference: "Difference of SDs",
)
#data-table(
  ([Quantity], [Cohorts a year], [Printed], [Exact: median], [As if sampled: central 95%]),
  names.pairs().map(((quantity, name)) => t.cohorts.enumerate().map(
    ((i, cohorts)) => (if i == 0 { name } else { "" }, cohorts, ..entry(quantity, cohorts)),
  )),
  [The paper's Table 1, beside our #count(t.samples) simulated samples. Distances and differences are between the posterior under cohorts and the exact one, computed on a grid. Each order compares a row with the one above.],
) <poland-table1>

#let accepted = toy.posterior.accepted
With the paper's step of #t.metropolis.step and the exact likelihood, a walk accepts #val-pct(accepted, "estimate") of its proposals (#val-pct(accepted, "lower") to #val-pct(accepted, "upper") over samples), where the paper reports about #pct(t.paper.accepted) in all cases. A noisy estimate lowers that share, and its equation 17 for cohorts is noisy: with one cohort and #t.paper.draws draws, #val-pct(toy.equation_17, "above_one", digits: 1) of the estimated shares exceed 1. The likelihood estimate can then be negative, which Algorithm 1 does not allow. The grid avoids both problems.

The paper's second boundary condition, its equation 5, is unreadable in our copy. We call it the _renewal_ condition, and define it as $q(t, 0) = 1 - integral w(a) (1 - q(t, a)) dif a$: births are immune in proportion to a weighted integral of the immune share. With $w = #t.renewal.weight$ up to age #t.renewal.oldest, the boxes' shares converge at an order of #num(toy.convergence.renewal.order, 1), against #num(toy.convergence.born_susceptible.order, 1) when all are born susceptible (@poland-boundaries).

#plot("poland_toy", "boundaries", width: 55%, placement: none)[The largest error of a box's susceptible share at the true $gamma$. The reference is the closed form when all are born susceptible, and #t.renewal.fine_cohorts cohorts a year under renewal.] <poland-boundaries>

== The samplers compared <poland-agreement>

#let (a, walk) = (toy.agreement, toy.metropolis)
On our first toy sample, we ran Algorithm 1 with #t.metropolis.draws random points a person. Its draws lie at a Wasserstein distance of #num(walk.wasserstein, 2) from the exact posterior, where its Monte Carlo error alone would give about #num(walk.wasserstein_error, 2). @poland-samplers compares the full model's posterior means on #a.sera synthetic sera, few enough for the paper's samplers to converge quickly. The largest difference of a mean from that by quadrature is #num(calc.max(..a.runs.values().map(run => run.largest_gap)), 1) Monte Carlo errors. #if walk.converged and a.runs.values().all(run => run.converged) [Every run meets the convergence limits.] else [*A run missed the convergence limits.*]

#let symbols = (
  angular_frequency: $gamma_1$,
  baseline: $gamma_3$,
  cos_phase: $cos gamma_2$,
  sin_phase: $sin gamma_2$,
  cycle_years: [Cycle length (years)],
  phase: $gamma_2$,
)
#let named(name) = if name in symbols { symbols.at(name) } else {
  let start = name.position("[")
  [#if name.starts-with("level") [Level] else [Mean force], ages #ages(name.slice(start))]
}
#let with-error(row, key) = {
  let error = float(row.at(key + "_error"))
  let digits = calc.max(0, -calc.floor(calc.log(error)))
  [#num(row.at(key), digits) ± #num(error, digits)]
}
#let means = rows("poland_toy", "agreement")
#data-table(
  ([Parameter], [Quadrature], [Algorithm 1], [Algorithm 2]),
  means.map(row => row.parameter).dedup().map(name => (
    named(name),
    ..("quadrature", "metropolis", "tempering").map(method => {
      let row = means.find(row => (row.method, row.parameter) == (method, name))
      with-error(row, "mean")
    }),
  )),
  [Posterior means and their Monte Carlo errors, on synthetic sera. Algorithm 1 uses #a.metropolis.draws random points a person, and Algorithm 2 uses #a.tempering.draws, at #a.tempering.temperatures temperatures.],
) <poland-samplers>

#let run = numbers("calibration_poland").settings
#let long = rows("calibration_poland", "agreement")
@poland-algorithm2 makes the same comparison on all the B19 sera, for the run of Algorithm 2 that @poland-results describes. #stale-note("calibration_poland")

#data-table(
  ([Parameter], [Quadrature], [Algorithm 2], [$hat(R)$], [Effective sample size]),
  long.filter(row => row.method == "tempering").map(row => (
    named(row.parameter),
    with-error(long.find(ours => (ours.method, ours.parameter) == ("quadrature", row.parameter)), "mean"),
    with-error(row, "mean"),
    num(row.rhat, 2),
    count(row.ess),
  )),
  [Posterior means and their Monte Carlo errors on the B19 sera. Algorithm 2 ran as #run.replicas independent copies of #count(run.iterations) steps, of which the first #count(run.burn_in) were dropped, with #run.temperatures temperatures and #run.draws random points a person. The last two columns describe that run. An error that rests on few effective draws is itself rough.],
) <poland-algorithm2>

#let fits(part, n, name) = [
  #let (year, truth) = (n.settings.holdout, n.at("truth", default: none))
  #let shown = ("full", "holdout", "as_printed").map(key => n.fits.at(key))
  #let line(parameter, digits) = (
    named(parameter),
    ..if truth != none { (if parameter in truth { num(truth.at(parameter), digits) } else [–],) },
    ..shown.map(fit => interval(fit.estimates.at(parameter), digits)),
    {
      let steady = parameter.replace("mean_foi", "foi")
      if steady != parameter { interval(n.fits.full.estimates.at(steady), digits) } else [–]
    },
  )
  There are #count(n.design.sera) results in #n.design.cells cells, #count(n.design.positive) of them positive, with #n.design.fewest_in_a_year to #n.design.most_in_a_year a year and #n.design.fewest_in_a_cell to #n.design.most_in_a_cell a cell. Over the three fits of this run, $hat(R)$ is at most #num(calc.ceil(100 * calc.max(..shown.map(fit => fit.rhat))) / 100, 2) and the effective sample size at least #count(100 * calc.floor(calc.min(..shown.map(fit => fit.ess)) / 100)).#flagged(n) The cycle's length has its main mode at #peak(n.fits.full.modes.first()), or without #year at #peak(n.fits.holdout.modes.first()). The Bayes factor for a cycle is #bayes-factor(n.fits.full). Leaving out #year moves the levels by up to #val(n.fits.holdout, "level_shift", 1) posterior standard deviations (half the central 68%).

  #data-table(
    ([Parameter], ..if truth != none { ([Truth],) }, [All years], [Without #year], [Printed product], [No cycle]),
    (
      ..("level", "mean_foi").map(kind => n.groups.map(group => line(kind + group, 3))),
      line("cycle_years", 1),
      line("baseline", 2),
    ),
    [Posterior means (for the cycle, medians) and 95% intervals for #name. Forces are per year, and a mean force is $alpha_i (1 + gamma_3)$. "Printed product" uses the closed form as we read it in the paper. The first two fits are by #sampler(n).],
    size: 7.5pt,
  )

  #plot(part, "posteriors", placement: none)[The paper's Figure 4 for #name, with each prior under its posterior. The density of the cycle's length is that of its logarithm, which peaks later than the mode in the text. Fitted by #sampler(n).] #label(part + "-posteriors")
  #plot(part, "prediction", width: 76%, placement: none)[The paper's Figure 5 for #name. Of #n.prediction.cycle.points observed values, #outside(n.prediction.cycle) lie outside the wider band, the 90% predictive interval, which allows for each age's sample size. Fitted by #sampler(n).] #label(part + "-prediction")
  #plot(part, "chains", placement: none)[The paper's Figure 3 for #name: traces of a few chains (top), and the autocorrelation of ranks over all chains (bottom). The chains are those of #sampler(n)#if n.settings.sampler != "paper" [, so they say nothing of how Algorithm 2 mixes].] #label(part + "-chains")
]

== Parvovirus B19

#if b19 == none { not-run[The fit to the B19 sera] } else { fits("poland_b19", b19, [parvovirus B19]) }

== Varicella#if stand-in [: synthetic stand-in] <poland-varicella>

#if stand-in [These sera are simulated. Only the preschool level, the cycle's length, the total and the sizes of the smallest and largest years come from the paper; the rest is our choice. Recovering them reproduces nothing, but shows what a survey of this size can tell. The true cycle lasts #varicella.truth.cycle_years years, and the fit gives #interval(cycle(varicella.fits.full), 1) years.]

#fits("poland_varicella", varicella, varicella-name)

#if was-run("poland_incidence") [
  #let n = numbers("poland_incidence")
  #plot("poland_incidence", "incidence", placement: none)[The paper's Figure 2: registered varicella incidence, #n.first to #n.last. The sines that fit best by least squares have lengths of #num(n.headline.long_cycle, 0) and #num(n.headline.short_cycle, 1) years.] <poland-incidence>
] else [The paper's Figure 2 shows registered incidence. That series was not supplied, so the figure is not drawn and its cycles are not checked.]
