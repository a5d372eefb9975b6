// The results that every part of this study quotes.
#import "/manuscript/lib.typ": *

#let n = numbers("drc")
#let sim = numbers("drc_simulation")
#let draft = numbers("drc_draft")
#let synthetic = is-synthetic("drc")
#let records = if synthetic [the stand-in] else [the records]
#let marked = if synthetic [*Synthetic data.* ]

#let factors = rows("drc", "bayes_factors")
#let rankings = rows("drc", "rankings")
#let ranked(quantity, subset) = rankings.filter(row => row.quantity == quantity and row.subset == subset)
#let selecting(model, subset) = (
  factors.filter(row => row.subset == subset and row.selected == model).map(row => row.province)
)

#let in-design(row, form, weights) = row.form == form and row.weights == weights
#let design(..key) = rows("drc_simulation", "by_design").find(row => in-design(row, ..key))
#let by-gamma(..key) = rows("drc_simulation", "by_gamma").filter(row => in-design(row, ..key))
#let drafted = design("hazard", "False")
#let mended = design("take", "True")

#let signed(value, digits: 2) = [#if float(value) > 0 [+]#num(value, digits)]
#let in-words(count) = "none one two three four five six seven eight nine".split().at(int(count), default: str(count))
#let decimals(values) = listed(values.map(value => num(value, 2)))
#let agrees(id) = claim("drc.simulation." + id).verdict == "consistent"
