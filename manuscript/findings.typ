// The findings that the abstract and the conclusions both rest on.
#import "lib.typ": *
#import "belgium/common.typ" as belgium
#import "drc/common.typ" as drc
#import "poland/common.typ" as poland

#let all-match(prefix) = tally(prefix, "reproduced", "reproduced-with-erratum") == claims(prefix).len()
#let likelihoods-match = belgium.table3-names.all(
  name => all-match("belgium.table3." + name + ".minus2_loglik"),
)
#let exchange-explains = (
  belgium.n.as_published.appendix1.waning_fixed.coverage_gap
    < belgium.n.corrected.appendix1.waning_fixed.coverage_gap / 2
)
#let waning-misfits = float(belgium.fit("waning_free").predictive_p) < 0.01
#let waning(antigen) = interval(belgium.rate("waning_free", "waning", antigen), 4)
#let stand-ins = (
  (drc.synthetic, [Congolese measles]),
  (poland.stand-in, [Polish varicella]),
).filter(pair => pair.first()).map(pair => pair.last())
