#import "lib.typ": *
#import "belgium/summary.typ" as belgium
#import "drc/summary.typ" as drc
#import "poland/summary.typ" as poland

#let judged(unit, ..verdicts) = verdicts.pos().map(verdict => totals.at(unit).all.at(verdict)).sum()
#let held(unit) = judged(unit, "reproduced", "reproduced-with-erratum", "consistent")
#let checked(unit) = held(unit) + judged(unit, "differs", "inconsistent")

*Abstract.* Small errors can change what an antibody survey seems to show, as we found by rebuilding four analyses of such surveys.
#drc.abstract
#belgium.abstract
#poland.abstract
#if was-run("catalytic") [A course exercise on rubella and measles #if tally("catalytic.seir.", "differs") == 0 [reproduces, once its case counts are read as new cases] else [reproduces in part].]
Of #checked("conclusions") conclusions that we could test, #judged("conclusions", "reproduced") follow from the sources' own data, equations or draws, and #judged("conclusions", "consistent") agree with our simulations. Another #judged("conclusions", "reproduced-with-erratum")#if claim("drc.risk.raised_by_cases").verdict == "reproduced-with-erratum" [, including the Congolese one on risk,] follow only if an error of the source is repeated or mended. The other #judged("conclusions", "differs", "inconsistent") do not follow. Of #checked("families") printed tables, fits and statements that we could test, #held("families") match throughout, #judged("families", "reproduced-with-erratum") of them only with such an error.
