#import "common.typ": *

== The closed form

Write $theta = gamma_1 t + gamma_2$. Let $l_i$ and $u_i$ be the ends of age group $i$, each cut off at the age $a$. A person tested at time $t$ was aged $s$ at time $t - a + s$, so @poland-model gives

$ -ln q(t, a) = sum_i alpha_i [(1 + gamma_3)(u_i - l_i) + (cos(theta - gamma_1 (a - l_i)) - cos(theta - gamma_1 (a - u_i))) / gamma_1]. $

We read the printed product as the same sum with $u_i$ in place of $a - l_i$, and $l_i$ in place of $a - u_i$; its subscripts are hard to make out in our copy. The two agree when one level holds from birth, as in the toy model. Time is counted from the first survey year. The cycle's length, $2 pi slash gamma_1$, has no posterior mean, because $gamma_1$ has density at zero, so we give its median and its modes. Faint bumps, which come and go with the seed, are not counted as modes.

== The toy study

#let t = toy.settings
The force of infection is $#t.level (sin gamma t + #(1 + t.baseline))$ with a true $gamma$ of $pi$. Each of #t.boxes yearly boxes holds #t.tested people aged under #t.oldest years, and their susceptible shares alternate between #num(toy.shares.at(0), 3) and #num(toy.shares.at(1), 3). Cohorts are born at multiples of one over their number a year.

The paper measured its distances between chains of #count(t.paper.iterations) steps (the exponent is unclear in our copy) that accepted about #pct(t.paper.accepted) of proposals. A chain of $n$ steps that accepts a share $p$ holds at most about $n p slash (2 - p)$ effective draws. For the ranges of @poland-table1 we drew that many values from each posterior, and took the median of #t.paper.chains runs, as the paper does. This is the least error that its runs can have had. #let missed = claims("poland.table1.").filter(row => row.verdict == "differs")
#if missed.len() > 0 [The #missed.len() starred values lie outside their ranges; about one in twenty would by chance.]

#let digits(quantity) = if quantity == "order" { 2 } else { 3 }
#let entry(quantity, cohorts) = {
  let (exact, measured) = ("exact", "as_measured").map(method => cell(method, quantity, cohorts))
  if exact == none { return ([–],) * 3 }
  let starred = missed.any(row => row.id == "poland.table1." + quantity + "." + str(cohorts))
  let fine = if quantity == "order" { 2 } else { 5 }
  (
    [#num(exact.printed, digits(quantity))#if starred [\*] else { hide[\*] }],
    num(exact.estimate, fine),
    [#num(measured.lower, digits(quantity)) to #num(measured.upper, digits(quantity))],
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
  [The paper's Table 1, beside our #count(t.samples) simulated samples. Each order compares a row with the one above.],
) <poland-table1>

#let accepted = toy.posterior.accepted
With the paper's step of #t.metropolis.step and the exact likelihood, a walk accepts #pct(accepted.estimate) of its proposals (#pct(accepted.lower) to #pct(accepted.upper) over samples), where the paper reports about #pct(t.paper.accepted) in all cases. A noisy estimate lowers that share, and its equation 17 for cohorts is noisy: with one cohort and #t.paper.draws draws, #pct(toy.equation_17.above_one, digits: 1) of the estimated shares exceed 1. The likelihood estimate can then be negative, which Algorithm 1 does not allow. The grid avoids both problems.

The paper's second boundary condition, its equation 5, is unreadable in our copy. We define it as $q(t, 0) = 1 - integral w(a) (1 - q(t, a)) dif a$: births are immune in proportion to a weighted integral of the immune share. With $w = #t.renewal.weight$ up to age #t.renewal.oldest, the boxes' shares converge at an order of #num(toy.convergence.renewal.order, 1), against #num(toy.convergence.born_susceptible.order, 1) when all are born susceptible (@poland-boundaries).

#plot("poland_toy", "boundaries", width: 55%, placement: none)[The largest error of a box's susceptible share at the true $gamma$. The reference is the closed form when all are born susceptible, and #t.renewal.fine_cohorts cohorts a year under renewal.] <poland-boundaries>

== The samplers compared <poland-agreement>

#let (a, walk) = (toy.agreement, toy.metropolis)
On our first toy sample, Algorithm 1 with #t.metropolis.draws draws a person ends a Wasserstein distance of #num(walk.wasserstein, 3) from the exact posterior, where its Monte Carlo error alone would give #num(walk.wasserstein_error, 3). @poland-samplers compares the full model's posterior means on #a.sera synthetic sera, few enough for the paper's samplers to converge in seconds. They differ from those by quadrature by at most #num(a.runs.metropolis.largest_gap, 1) Monte Carlo errors for Algorithm 1 and #num(a.runs.tempering.largest_gap, 1) for Algorithm 2. #if walk.converged and a.runs.values().all(run => run.converged) [Every run meets the convergence limits.] else [*A run missed the convergence limits.*]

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
#let means = rows("poland_toy", "agreement")
#data-table(
  ([Parameter], [Quadrature], [Algorithm 1], [Algorithm 2]),
  means.map(row => row.parameter).dedup().map(name => (
    named(name),
    ..("quadrature", "metropolis", "tempering").map(method => {
      let row = means.find(row => (row.method, row.parameter) == (method, name))
      [#num(row.mean, 3) ± #num(row.mean_error, 3)]
    }),
  )),
  [Posterior means and their Monte Carlo errors, on synthetic sera. Algorithm 1 uses #a.metropolis.draws draws a person, and Algorithm 2 uses #a.tempering.draws, at #a.tempering.temperatures temperatures.],
) <poland-samplers>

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
  There are #count(n.design.sera) results in #n.design.cells cells, #count(n.design.positive) of them positive, with #n.design.fewest_in_a_year to #n.design.most_in_a_year a year and #n.design.fewest_in_a_cell to #n.design.most_in_a_cell a cell. Over the three fits the largest $hat(R)$ is #num(calc.max(..shown.map(fit => fit.rhat)), 3) and the least effective sample size #count(calc.min(..shown.map(fit => fit.ess))).#flagged(n) The density of the cycle's length peaks at #modes(n.fits.full), or without #year at #modes(n.fits.holdout), with each peak's share of the posterior in brackets. Leaving out #year moves the levels by up to #num(n.fits.holdout.level_shift, 1) posterior standard deviations.

  #data-table(
    ([Parameter], ..if truth != none { ([Truth],) }, [All years], [Without #year], [Printed product], [No cycle]),
    (
      ..("level", "mean_foi").map(kind => n.groups.map(group => line(kind + group, 3))),
      line("cycle_years", 1),
      line("baseline", 2),
    ),
    [Posterior means (for the cycle, medians) and 95% intervals for #name. Forces are per year.],
    size: 7.5pt,
  )

  #plot(part, "posteriors", placement: none)[The paper's Figure 4 for #name, with each prior under its posterior. The density of the cycle's length is that of its logarithm, which peaks later than the modes in the text.]
  #plot(part, "chains", placement: none)[The paper's Figure 3 for #name: traces of a few chains (top), and the autocorrelation of ranks over all chains (bottom).]
  #plot(part, "prediction", width: 76%, placement: none)[The paper's Figure 5 for #name. Of #n.prediction.cycle.points observed values, #n.prediction.cycle.outside lie outside the wider band, which allows for each age's sample size.]
]

== Parvovirus B19

#if b19 == none { not-run[The fit to the B19 sera] } else { fits("poland_b19", b19, [parvovirus B19]) }

== Varicella#if stand-in [: synthetic stand-in]

#if stand-in [These sera are simulated. Only the preschool level, the cycle's length, the total and the sizes of the smallest and largest years come from the paper; the rest is our choice. Recovering them reproduces nothing.]
#fits("poland_varicella", varicella, varicella-name)

#if was-run("poland_incidence") [
  #let n = numbers("poland_incidence")
  #plot("poland_incidence", "incidence", placement: none)[The paper's Figure 2: registered varicella incidence, #n.first to #n.last. The sines that fit best by least squares have lengths of #num(n.headline.long_cycle, 0) and #num(n.headline.short_cycle, 1) years.]
] else [The paper's Figure 2 shows registered incidence. That series was not supplied, so the figure is not drawn and its cycles are not checked.]
