// What the abstract and the discussion say of the Polish study.
#import "common.typ": *

#let converges = toy.convergence.posterior.first_order

#let abstract = [
  For a Polish model of infection by age and time, a numerical approximation #if converges [converges as claimed] else [converges more slowly than claimed] on simulated data#if stand-in [, but the varicella estimates cannot be checked without their sera].
]

#let conclusion = [
  For Poland, the numerical method #if converges [holds up] else [converges more slowly than claimed] in our simulation.
  #if b19 != none and is-trend(b19) [Real sera of the same design, tested for another virus, gave a wave too slow to be seen as a cycle, so a cycle length from so few survey years needs caution.]
]
