// What the parts of the Polish study share.

#import "/manuscript/lib.typ": *

#let toy = numbers("poland_toy")
#let b19 = if was-run("poland_b19") { numbers("poland_b19") }
#let varicella = numbers("poland_varicella")
#let stand-in = is-synthetic("poland_varicella")
#let varicella-name = if stand-in [the synthetic varicella stand-in] else [the varicella sera]

#let ages(group) = group.slice(1, -1).replace("-", "–")
#let cycle(fit) = fit.estimates.cycle_years
#let peak(mode) = [#val(mode, "cycle_years", 1) years (#val-pct(mode, "share") of the posterior)]
#let bayes-factor(fit) = {
  let factor = calc.exp(fit.log_bf_cycle)
  num(factor, 1, error: factor * fit.log_bf_cycle_error)
}
#let years-surveyed(n) = n.design.last_year - n.design.first_year + 1
#let is-trend(n) = cycle(n.fits.full).estimate > 2 * years-surveyed(n)
#let sampler(n) = if n.settings.sampler == "paper" [the paper's Algorithm 2] else [our own sampler, with the likelihood by quadrature]
#let highest(n, kind) = n.groups.sorted(key: group => n.fits.full.estimates.at(kind + group).estimate).last()
#let flagged(n) = if not n.fits.values().all(fit => fit.converged) [ *A fit missed the convergence limits, so these figures should not be relied on.*]

#let table1 = rows("poland_toy", "table1")
#let cell(method, quantity, cohorts) = table1.find(
  row => (row.method, row.quantity, row.cohorts) == (method, quantity, str(cohorts)),
)
// A count of ages outside an interval. One that lies at the very edge can fall either way.
#let outside(held) = [#held.outside#if held.outside_error > 0.2 [ (give or take one)]]
