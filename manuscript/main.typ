#import "layout.typ": paper
#import "lib.typ": *

#let title = "What reproduces in four serological studies, and what changes when their errors are mended"
#set document(title: title, author: "The serofit contributors", date: none)
#show: paper

#align(center)[
  #block(width: 85%, text(size: 16pt, weight: "bold", hyphenate: false, par(justify: false, title)))
  #v(0.4em)
  The serofit contributors
]

#pad(x: 1cm, top: 0.6em, text(size: 10pt, include "abstract.typ"))

// Each study's part of a section, under a heading labelled <study-section>.
#let by-study(section) = for (study, name) in studies {
  [#heading(level: 2, name) #label(study + "-" + section)]
  include study + "/" + section + ".typ"
}

= Introduction

A serological survey shows who has antibody, but not how they came by it. To tell infection from vaccination, or age from calendar time, one needs a model, and decisions about whom to vaccinate then rest on the model and on its code. Each of our four sources makes such an inference. A thesis estimates coverage and waning of the measles, mumps and rubella (MMR) vaccine in Belgium from serology alone @yokota2013. A draft paper separates measles infection from vaccination in the provinces of the DR Congo @sampson. A methods paper lets the force of infection of varicella in Poland vary with age and time @gwiazda. A course exercise fits the classical catalytic and SEIR models by least squares @exercise.

We rebuilt each model from its equations, and put three questions to each source. Do its numbers follow from its data and stated method? Where they do not, does a specific slip explain them? And does its conclusion survive when the slip is mended? One pipeline computes every number, table and figure of this paper, and the same code is a command, `serofit`, that fits the models to a reader's own survey.

= Data

#include "data.typ"

= Methods

== Judging a claim

We listed each source's checkable numbers and conclusions in a ledger, with the place where each is printed. A number matches if it agrees to half a unit of its last printed digit, unless the ledger states a wider tolerance with its reason. A conclusion is turned into a test on our results. The verdict is then computed. A claim is _reproduced_ if it matches on the source's own data, and _reproduced with an erratum_ if it matches only when a named error is repeated or mended. Otherwise it _differs_. A claim about a source's simulation is _consistent_ if our own simulation agrees. Without the source's data a claim is _not checkable_, whatever a stand-in gives.

#by-study("methods")

== Sampling and evidence

#include "inference/methods.typ"

= Results

#let verdicts = ("reproduced", "reproduced-with-erratum", "differs", "consistent", "not-checkable")
#let totals(name, prefix) = (name, ..verdicts.map(v => count(tally(prefix, v))), count(claims(prefix).len()))

@verdicts counts the verdicts. The counts are not a score: one printed table can hold a hundred numbers, and one slip can move them all. We therefore go by conclusions below, and give the evidence for each error in @errors.

#data-table(
  ([Source], [Reproduced], [With an erratum], [Differs], [Consistent], [Not checkable], [All]),
  (..studies.pairs().map(((study, name)) => totals(name, study + ".")), totals([All], "")),
  [Verdicts on the published claims. `results/claims.csv` has each one, with its evidence.],
) <verdicts>

#by-study("results")

= Errors found in the sources <errors>

We could find these only because the authors printed their tables, equations or code. We have not put them to the authors. Where we infer an error from a match of numbers, we say how close the match is.

#by-study("errors")

#include "discussion.typ"

#block(breakable: false, above: 2em, {
  set text(size: 9pt)
  bibliography(("references.bib", "drc/references.bib"), title: [References])
})

#include "supplement.typ"
