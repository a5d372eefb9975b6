#import "/manuscript/lib.typ": *

#pagebreak()
#counter(heading).update(0)
#set heading(numbering: (..levels) => "S" + numbering("1.1", ..levels))
#for kind in (image, table) { counter(figure.where(kind: kind)).update(0) }
#set figure(numbering: number => "S" + str(number))
#show heading.where(level: 1): it => { place.flush(); it }

#text(size: 15pt, weight: "bold")[Supplement]

= Index of the sources' figures and tables <source-map>

Each row names a figure or table of a source, where this paper shows it, the file that holds it, and the stage of `dvc.yaml` that writes that file. Each figure is also written as PNG.

// An analysis that was not run leaves no figure to refer to.
#let shown(names) = context {
  let found = (names,).flatten().map(label).filter(name => query(name).len() > 0)
  if found.len() == 0 [–] else { found.map(ref).join(", ") }
}
#for (study, name) in studies {
  heading(level: 2, name)
  set text(size: 8pt)
  show raw: set text(size: 6.2pt)
  table(
    columns: (3cm, 1.7cm, 6cm, 1fr),
    stroke: (x, y) => (bottom: if y == 0 { 0.5pt } else { 0.2pt + gray }),
    inset: (x: 3pt, y: 2.6pt),
    table.header([*In the source*], [*Here*], [*File and stage*], [*Note*]),
    ..yaml("/manuscript/" + study + "/sources.yaml")
      .map(row => (
        row.item,
        shown(row.at("label", default: ())),
        [#raw(row.file) \ #raw(row.stage)],
        row.at("note", default: ""),
      ))
      .flatten(),
  )
}

= DR Congo
#include "/manuscript/drc/supplement.typ"
= Belgium
#include "/manuscript/belgium/supplement.typ"
= Poland
#include "/manuscript/poland/supplement.typ"
= Catalytic and SEIR models
#include "/manuscript/catalytic/supplement.typ"
= Calibration of the sampler
#include "/manuscript/inference/supplement.typ"
