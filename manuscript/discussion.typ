#import "lib.typ": *
#import "belgium/summary.typ" as belgium
#import "drc/summary.typ" as drc
#import "poland/summary.typ" as poland

== What holds

@verdicts counts the verdicts. They are not a score: the sources differ in how much they print, and those that print most are the easiest to fault.

#let verdicts = ("reproduced", "reproduced-with-erratum", "differs", "consistent", "inconsistent", "not-checkable")
#let counts(unit, title) = (studies + (all: "All")).pairs().enumerate().map(((i, (study, name))) => (
  if i == 0 { title } else [],
  name,
  ..verdicts.map(verdict => count(totals.at(unit).at(study).at(verdict))),
))
#data-table(
  ([Counted], [Study], [Reproduced], [With an erratum], [Differs], [Consistent], [Inconsistent], [Not checkable]),
  counts("conclusions", [Conclusions]) + counts("families", [Families]),
  [Verdicts on the sources' conclusions, and on their families of claims (printed tables, fits and statements). Each choice of model for a Congolese province counts as one conclusion, and all of them as one family. `results/claims.csv` gives each claim with its evidence, and `results/families.csv` each family.],
  labels: 2,
) <verdicts>

#drc.conclusion

#belgium.conclusion #poland.conclusion

Most of these errors would have been caught by a cheap check: matching data columns by name, starting an optimiser from several points, comparing a closed form with numerical integration, or fitting data simulated from the model itself.

== Limits

#drc.limits #if is-synthetic("poland_varicella") [We can say nothing about the Polish varicella estimates, whose sera we lack.]

An error that we infer from a match of numbers is a likely explanation, and no proof. We read the sources in copies whose formulas were extracted by machine and are partly unreadable. The choice of claims, and the tests that stand for conclusions given in words, are ours.

The models have limits of their own, which mending does not remove. They take antibody for immunity, and the published analyses take the test as perfect. The Congolese and catalytic models assume that every birth cohort meets the same rates at the same age, so a campaign, an outbreak or a rise in coverage biases them. Our simulations measure how often intervals hold the truth when the model is right (@belgium-bootstrap and @inference-supplement). No simulation shows that the model is right.
