#import "lib.typ": *
#import "drc/summary.typ" as drc

== Data

What can be reproduced depends first on what data can be had (@origins). Where a source's records are not public, we simulate a _stand-in_ of the same form, and of the same size where the source gives it. A stand-in shows that our code runs and recovers what was put in. It says nothing about the real population, so its results are kept to the supplement.

#let origins = (
  published: [Transcribed],
  downloaded: [Downloaded],
  authors-chains: [Downloaded],
  restricted: [Restricted],
  synthetic: strong[Synthetic],
  missing: [Not at hand],
)
#let of-study(study, ..sets) = sets.pos().enumerate().map(
  ((i, (what, part))) => (if i == 0 { studies.at(study) } else [], what, origins.at(origin(part))),
)
#data-table(
  ([Study], [Data], [Origin]),
  (
    ..of-study("drc", ..drc.data),
    ..of-study("belgium", ([Sera tested for all three MMR antibodies, in two surveys @yokota2013], "belgium")),
    ..of-study(
      "poland",
      ([Sera tested for parvovirus B19 @mossong2008, from the serosv package @serosv], "poland_b19"),
      ([Sera tested for varicella], "poland_varicella"),
      ([Registered varicella incidence], "poland_incidence"),
      ([Samples from the paper's toy model], "poland_toy"),
    ),
    ..of-study(
      "catalytic",
      ([Rubella sera from the UK @morgancapner1988, and from China, whose first publication we could not trace @exercise], "catalytic"),
      ([Weekly measles counts, which are almost surely *simulated* @exercise], "catalytic"),
    ),
  ),
  [The data behind this copy of the paper.],
  labels: 3,
) <origins>

== Judging a claim

We listed each source's checkable numbers and conclusions in a _ledger_, with the place where each is printed. A number matches if it agrees to half a unit of its last printed digit, unless the ledger gives a reason for a wider tolerance. A conclusion in words is turned into a test on our results. The verdict is then computed:

- On the source's own data, a claim is _reproduced_ if it matches. It is _reproduced with an erratum_ if it matches only when a named error of the source is repeated or mended. Otherwise it _differs_.
- A claim about a simulation whose data we lack is _consistent_ or _inconsistent_ with our own simulation.
- Any other claim is _not checkable_, whatever a stand-in gives.

One printed table can hold a hundred numbers, and one error can move them all. We therefore count conclusions, and _families_ of claims: a family is one printed table, fit or statement, and takes the worst verdict among its checkable claims.

== Sampling and Monte Carlo error <sampling>

#include "inference/methods.typ"
