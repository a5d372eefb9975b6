// Reading results, and setting numbers, tables and figures.

#let origin(part) = json("/results/" + part + "/status.json").origin
#let was-run(part) = origin(part) != "missing"
#let is-synthetic(part) = origin(part) == "synthetic"
#let numbers(part) = json("/results/" + part + "/numbers.json")
#let rows(part, name) = csv("/results/" + part + "/" + name + ".csv", row-type: dictionary)

#let ledger = csv("/results/claims.csv", row-type: dictionary)
#let totals = json("/results/metrics.json")
#let claim(id) = {
  let found = ledger.find(row => row.id == id)
  assert(found != none, message: "no claim " + id)
  found
}
#let claims(prefix) = ledger.filter(row => row.id.starts-with(prefix))
#let tally(prefix, ..verdicts) = claims(prefix).filter(row => row.verdict in verdicts.pos()).len()

// At most `digits` decimals: only as many as leave a Monte Carlo error of half a unit of the last.
#let supported(digits, error) = if error in (none, "") or float(error) <= 0 { digits } else {
  calc.min(digits, calc.floor(-calc.log(2 * float(error))))
}

// A number, or its text from a CSV cell, with a fixed count of decimals. Empty cells are dashes.
// A sampled number gives its Monte Carlo `error`, and loses the digits that this does not support.
// It keeps its first digit if it is clearly not zero: 2.9 ± 0.6 must not be printed as 0.
#let num(value, digits, error: none) = if value in (none, "") [–] else {
  let size = calc.abs(float(value))
  let clear = error not in (none, "") and size > 2 * float(error)
  let first = if clear { calc.min(digits, -calc.floor(calc.log(size))) } else { -calc.inf }
  let digits = calc.max(supported(digits, error), first)
  let scaled = int(calc.round(calc.abs(float(value)) * calc.pow(10.0, digits)))
  if digits < 0 { (scaled, digits) = (scaled * calc.pow(10, -digits), 0) }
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
#let pct(value, digits: 0, error: none) = {
  let error = if error not in (none, "") { 100 * float(error) }
  [#num(100 * float(value), digits, error: error)%]
}
// The value under `key` in a row or a dictionary, with the error that is recorded beside it, if any.
#let val(row, key, digits) = num(row.at(key), digits, error: row.at(key + "_error", default: none))
#let val-pct(row, key, digits: 0) = pct(row.at(key), digits: digits, error: row.at(key + "_error", default: none))
#let interval(row, digits) = [#val(row, "estimate", digits) (#val(row, "lower", digits)–#val(row, "upper", digits))]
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

// A calibration is too slow for the pipeline, so the code may have changed since it was run.
#let stale-note(part) = if numbers(part).stale [The code or its settings have changed since this simulation was run, so it describes an earlier version; `make calibrate` repeats it.]

#let not-run(what) = emph[#what was not run, because its data were not at hand.]

#let studies = (drc: "DR Congo", belgium: "Belgium", poland: "Poland", catalytic: "Catalytic and SEIR")
