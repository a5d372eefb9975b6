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
In all, we recover #held("conclusions") of the #checked("conclusions") conclusions that we could test. Of #checked("families") printed tables, fits and statements that we could test, #held("families") match throughout. Both counts include matches that need an error of the source to be repeated or mended.
