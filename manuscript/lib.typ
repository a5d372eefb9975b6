// Reading results, and setting numbers, tables and figures.

#let origin(part) = json("/results/" + part + "/status.json").origin
#let was-run(part) = origin(part) != "missing"
#let is-synthetic(part) = origin(part) == "synthetic"
#let numbers(part) = json("/results/" + part + "/numbers.json")
#let rows(part, name) = csv("/results/" + part + "/" + name + ".csv", row-type: dictionary)

#let ledger = csv("/results/claims.csv", row-type: dictionary)
#let claim(id) = {
  let found = ledger.find(row => row.id == id)
  assert(found != none, message: "no claim " + id)
  found
}
#let claims(prefix) = ledger.filter(row => row.id.starts-with(prefix))
#let tally(prefix, ..verdicts) = claims(prefix).filter(row => row.verdict in verdicts.pos()).len()

// A number, or its text from a CSV cell, with a fixed count of decimals. Empty cells are dashes.
#let num(value, digits) = if value in (none, "") [–] else {
  let scaled = int(calc.round(calc.abs(float(value)) * calc.pow(10, digits)))
  let figures = str(scaled)
  figures = "0" * calc.max(0, digits + 1 - figures.len()) + figures
  let point = figures.len() - digits
  if float(value) < 0 and scaled > 0 { "−" }
  figures.slice(0, point)
  if digits > 0 { "." + figures.slice(point) }
}
#let count(value) = {
  let figures = str(int(calc.round(float(value)))).clusters().rev()
  figures.chunks(3).map(chunk => chunk.rev().join()).rev().join(",")
}
#let pct(value, digits: 0) = [#num(100 * float(value), digits)%]
#let interval(row, digits) = [#num(row.estimate, digits) (#num(row.lower, digits)–#num(row.upper, digits))]
#let listed(items) = items.map(item => [#item]).join(", ", last: " and ")

// A table with three rules. `body` is a list of rows; the first `labels` columns are text.
#let data-table(header, body, caption, labels: 1, size: 8pt) = figure(
  caption: caption,
  kind: table,
  text(size: size, table(
    columns: header.len(),
    align: (x, y) => if x < labels { left } else { right },
    stroke: none,
    inset: (x: 4pt, y: 2.4pt),
    table.hline(stroke: 0.7pt),
    table.header(..header.map(cell => strong([#cell]))),
    table.hline(stroke: 0.4pt),
    ..body.flatten().map(cell => [#cell]),
    table.hline(stroke: 0.7pt),
  )),
)

#let plot(part, name, caption, width: 100%, placement: auto) = figure(
  image("/figures/" + part + "/" + name + ".pdf", width: width),
  caption: caption,
  placement: placement,
)

#let not-run(what) = emph[#what was not run, because its data were not at hand.]

#let studies = (belgium: "Belgium", drc: "DR Congo", poland: "Poland", catalytic: "Catalytic and SEIR")
