// What the parts of the Polish study share.

#import "/manuscript/lib.typ": *

#let toy = numbers("poland_toy")
#let b19 = if was-run("poland_b19") { numbers("poland_b19") }
#let varicella = numbers("poland_varicella")
#let stand-in = is-synthetic("poland_varicella")
#let varicella-name = if stand-in [the synthetic varicella stand-in] else [the varicella sera]

#let ages(group) = group.slice(1, -1).replace("-", "–")
#let cycle(fit) = fit.estimates.cycle_years
#let modes(fit) = listed(fit.modes.map(mode => {
  let sharp = mode.cycle_years_error < 0.03 * mode.cycle_years
  [#if not sharp [roughly ]#num(mode.cycle_years, if mode.cycle_years < 10 { 1 } else { 0 }) years (#pct(mode.share))]
}))
#let bayes-factor(fit) = num(calc.exp(fit.log_bf_cycle), 1)
#let highest(n, kind) = n.groups.sorted(key: group => n.fits.full.estimates.at(kind + group).estimate).last()
#let flagged(n) = if not n.fits.values().all(fit => fit.converged) [ *A fit missed the convergence limits, so these figures should not be relied on.*]

#let table1 = rows("poland_toy", "table1")
#let cell(method, quantity, cohorts) = table1.find(
  row => (row.method, row.quantity, row.cohorts) == (method, quantity, str(cohorts)),
)
