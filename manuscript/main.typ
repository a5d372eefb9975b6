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

= Introduction

A serological survey tests blood samples (sera) for antibody. It shows who has antibody, but not how they came by it. To tell infection from vaccination, or age from calendar time, one needs a model, and decisions about whom to vaccinate then rest on that model and on its code. The central quantity of such models is the _force of infection_: the rate at which susceptible people are infected.

We examine four sources that make such inferences. A draft paper separates measles infection from vaccination in the provinces of the Democratic Republic of the Congo @sampson (@drc). A thesis estimates the coverage of the measles, mumps and rubella (MMR) vaccine in Belgium, and the loss of its antibodies, from sera alone @yokota2013 (@belgium). A methods paper lets the force of infection of varicella in Poland vary with both age and time @gwiazda (@poland). A course exercise fits two textbook models by least squares @exercise (@catalytic).

We rebuilt each model from its equations, and put three questions to each source. Do its numbers follow from its data and stated method? Where they do not, does a specific error explain them? And does its conclusion survive when that error is mended? We could ask this only because the authors made their tables, equations or code public. We have not put our findings to them.

= Data and shared methods

#include "methods.typ"

= Measles in the DR Congo <drc>
#include "drc/section.typ"
= MMR coverage in Belgium <belgium>
#include "belgium/section.typ"
= Infection by age and time in Poland <poland>
#include "poland/section.typ"
= Catalytic and SEIR models <catalytic>
#include "catalytic/section.typ"

= Discussion

#include "discussion.typ"

#heading(numbering: none)[Code and data availability]

The code, the transcribed tables, the ledger of claims and the source of this paper are in the `serofit` repository, under the MIT licence. There, `make repro` recomputes the results, figures and this PDF, and `make verify` compares a rerun with the published results. The few simulations that take too long for that are stored in `calibration/`, and `make calibrate` repeats them. Other people's files are not redistributed: the pipeline downloads them from the addresses in `data/sources.yaml` and checks their checksums. The Congolese records and the Polish varicella sera are not public. Whoever holds them can add them as `docs/data.md` describes, and the same pipeline then fits them. The command `serofit` fits each model to a reader's own survey.

#place.flush()
#{
  set text(size: 9pt)
  bibliography(("references.bib", "drc/references.bib"), title: [References])
}

#include "supplement.typ"
