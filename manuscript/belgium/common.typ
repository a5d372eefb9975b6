// The Belgian results, and short ways to look them up.
#import "/manuscript/lib.typ": *

#let n = numbers("belgium")
#let settings = n.settings
#let (first, second) = n.years.map(str)
#let evidence = json("/results/belgium/evidence.json")
#let antigens = ("measles", "mumps", "rubella")
#let models = (
  saturated: "saturated",
  constant: "constant",
  linear: "linear",
  rcs3: "3-knot spline",
  rcs4: "4-knot spline",
  rcs5: "5-knot spline",
)
#let capital(word) = upper(word.first()) + word.slice(1)
#let label-of(name) = {
  let (kind, detail, ..) = name.split("_")
  if kind == "waning" [Waning, #detail rates] else [#capital(models.at(kind)), #detail]
}

#let fits = rows("belgium", "table3")
#let estimates = rows("belgium", "estimates")
#let fit(name, reading: "corrected") = fits.find(row => row.fit == name and row.reading == reading)
#let select(name, kind, reading: "corrected") = estimates.filter(
  row => row.fit == name and row.kind == kind and row.reading == reading,
)
#let rate(name, kind, antigen, ..reading) = select(name, kind, ..reading).find(
  row => row.antigen == antigen,
)
#let spline(year) = settings.splines.at(year) + "_" + year
#let table3-names = (first, second).map(y => models.keys().map(m => m + "_" + y)).flatten()

#let printed(id) = claim("belgium." + id).published.replace("-", "−")
#let printed-interval(id) = {
  let bounded = ledger.any(row => row.id == "belgium." + id + ".lower")
  [#printed(id + ".estimate")#if bounded [ (#printed(id + ".lower")–#printed(id + ".upper"))]]
}
#let matched(prefix) = tally("belgium." + prefix, "reproduced", "reproduced-with-erratum")
// Whether a conclusion is true once every error is mended.
#let holds(name) = evidence.at("belgium.conclusion." + name).correct
#let largest(values) = calc.max(..values.map(value => calc.abs(float(value))))

#let paired = "saturated_" + second + "_paired"
#let waning(antigen) = rate("waning_free", "waning", antigen)
#let gap-in(key) = largest(table3-names.map(name => (
  float(fit(name, reading: "as_published").at(key)) - float(printed("table3." + name + "." + key))
)))
#let simple-models-match = gap-in("minus2_loglik") < 0.05
#let (swapped, in-order) = (n.as_published.appendix1, n.corrected.appendix1)
#let exchange-explains = swapped.waning_fixed.coverage_gap < in-order.waning_fixed.coverage_gap / 2
#let misfits = float(fit("waning_free").predictive_p) < 0.01
