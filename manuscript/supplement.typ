#import "/manuscript/lib.typ": *

#pagebreak()
#counter(heading).update(0)
#set heading(numbering: (..levels) => "S" + numbering("1.1", ..levels))
#for kind in (image, table) { counter(figure.where(kind: kind)).update(0) }
#set figure(numbering: number => "S" + str(number))
#show heading.where(level: 1): it => { place.flush(); it }

#text(size: 15pt, weight: "bold")[Supplement]

= Belgium
#include "/manuscript/belgium/supplement.typ"
= DR Congo
#include "/manuscript/drc/supplement.typ"
= Poland
#include "/manuscript/poland/supplement.typ"
= Catalytic and SEIR models
#include "/manuscript/catalytic/supplement.typ"
= Inference and its calibration
#include "/manuscript/inference/supplement.typ"

= Where each source's figures and tables are regenerated <source-map>

Stages are those of `dvc.yaml`. Each figure is also written as PNG.

#for (study, name) in studies {
  heading(level: 2, name)
  set text(size: 8pt)
  show raw: set text(size: 6.2pt)
  table(
    columns: (3.2cm, 3.3cm, 5.8cm, 1fr),
    stroke: (x, y) => (bottom: if y == 0 { 0.5pt } else { 0.2pt + gray }),
    inset: (x: 3pt, y: 2.6pt),
    table.header([*In the source*], [*Stage*], [*File*], [*Note*]),
    ..yaml("/manuscript/" + study + "/sources.yaml")
      .map(row => (row.item, raw(row.stage), raw(row.file), row.at("note", default: "")))
      .flatten(),
  )
}
