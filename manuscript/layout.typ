// The page. Only fonts that ship with Typst are used, so the PDF is the same everywhere.

#let paper(body) = {
  set page(paper: "a4", margin: (x: 2.1cm, y: 2.1cm), numbering: "1")
  set text(font: "Libertinus Serif", size: 10pt, lang: "en", region: "gb")
  set par(justify: true, leading: 0.55em, spacing: 0.9em)
  set heading(numbering: "1.1")
  set math.equation(numbering: "(1)")
  show heading.where(level: 1): set text(size: 13pt)
  show heading.where(level: 2): set text(size: 11pt)
  show figure.where(kind: table): set figure.caption(position: top)
  show figure.caption: caption => align(left, text(size: 8.5pt, caption))
  show table: set par(justify: false)
  body
}
