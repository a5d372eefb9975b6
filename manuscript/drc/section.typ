#import "common.typ": *

== Question

A child can become immune to measles by infection or by vaccination, and a serum does not show which. Sampson and Ferrari @sampson separate the two in each of the 11 former provinces of the DR Congo. They fit one model to three data sets: sera, vaccination records, and the ages of reported cases. Their unpublished draft concludes that the vaccine works far better in some provinces than in others, and that cases reveal a drastically higher risk of infection than sera alone do. It also finds that its method understates the vaccine's effectiveness. We ask whether these conclusions follow from the authors' own fits, and what causes that bias.

== Method <drc-methods>
#include "methods.typ"
== Results <drc-results>
#if ran { include "results.typ" } else { not-run[The analysis of the authors' files] }
== Errors in the source <drc-errors>
#include "errors.typ"
