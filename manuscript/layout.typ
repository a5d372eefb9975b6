// The page. Only fonts that ship with Typst are used, so the PDF is the same everywhere.

#let paper(body) = {
  set page(paper: "a4", margin: (x: 2.1cm, y: 2.1cm), numbering: "1")
  set text(font: "Libertinus Serif", size: 11pt, lang: "en", region: "gb")
  set par(justify: true, leading: 0.6em, spacing: 1em)
  set heading(numbering: "1.1")
  set math.equation(numbering: "(1)")
  show heading.where(level: 1): set text(size: 14pt)
  show heading.where(level: 2): set text(size: 12pt)
  show figure.where(kind: table): set figure.caption(position: top)
  show figure.caption: caption => align(left, text(size: 9pt, caption))
  show figure: set block(spacing: 1.6em)
  show table: set par(justify: false)
  body
}
