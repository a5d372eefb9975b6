// What the abstract and the discussion say of the Belgian study.
#import "common.typ": *

#let abstract = [
  A thesis on vaccine coverage in Belgium #if simple-models-match [largely reproduces] else [reproduces in part] where it assumes that antibody lasts for life.
  #if exchange-explains [Its fits with waning antibody appear to have had two data columns exchanged, and its optimiser to have twice stuck at a boundary.]
  Corrected, the yearly loss of mumps antibody is #num(waning("mumps").estimate, 4) (upper 95% limit #num(waning("mumps").upper, 4)), against a printed #printed("waning.mumps.estimate")#if misfits [, but that model fits too poorly for either figure to be trusted].
]

#let conclusion = [
  In Belgium, the corrected waning model #if holds("waning_raises_older") [still gives older cohorts higher coverage, though not necessarily because of waning] else [no longer gives older cohorts higher coverage], and the puzzle of lower coverage in younger cohorts #if holds("waning_lowers_younger") [remains] else [largely goes away].
  #if misfits [But that model does not fit these data, so its rates should not be carried into other work.]
]
