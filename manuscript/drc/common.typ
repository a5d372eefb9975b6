// The results that every part of this study quotes.
#import "/manuscript/lib.typ": *

// The authors' chains, and our fits to their simulated surveys. Both need a download.
#let ran = was-run("drc_authors") and was-run("drc_refit")
#let drawn = json("/figures/drc_authors/status.json").origin != "missing"
#let chains = if ran { numbers("drc_authors") }
#let refit = if ran { numbers("drc_refit") }
#let their(name) = if ran { rows("drc_authors", name) }
#let ours(name) = if ran { rows("drc_refit", name) }
#let where(table, ..keys) = table.filter(row => keys.named().pairs().all(((key, value)) => row.at(key) == value))
#let names(table) = listed(table.map(row => chains.names.at(row.province)))
#let column(table, name) = table.filter(row => row.at(name) != "").map(row => float(row.at(name)))
#let largest(table, name) = calc.max(..column(table, name))
#let least(table, name) = calc.min(..column(table, name))
#let their-plot(name, caption) = if drawn { plot("drc_authors", name, caption) } else {
  figure(not-run[The drawing of this figure], kind: image, caption: caption)
}
#let from-chains = [Drawn from the authors' chains, so their fit to the records is not checked.]

#let draft = numbers("drc_draft")

// Our fits to the provinces, and our own simulation.
#let n = numbers("drc")
#let sim = numbers("drc_simulation")
#let synthetic = is-synthetic("drc")
#let design(form, weights) = where(rows("drc_simulation", "by_design"), form: form, weights: weights).first()
#let drafted = design("hazard", "False")
#let mended = design("take", "True")

// Whether a statement of the draft holds in the results of `part`.
#let holds(part, id) = json("/results/" + part + "/evidence.json").at("drc." + id).value
#let agrees(id) = holds("drc_simulation", "simulation." + id)

#let signed(value, digits: 2, error: none) = [#if float(value) > 0 [+]#num(value, digits, error: error)]
#let signed-val(row, key, digits) = signed(row.at(key), digits: digits, error: row.at(key + "_error", default: none))
// A value with its Monte Carlo error, both cut at the error's first digit.
#let pm(row, key) = {
  let error = float(row.at(key + "_error"))
  let digits = calc.clamp(-calc.floor(calc.log(error / 0.95)), 0, 4)
  box[#num(row.at(key), digits) ± #num(error, digits)]
}
#let in-words(count) = "none one two three four five six seven eight nine".split().at(int(count), default: str(count))
#let estimates(table, digits: 2) = listed(table.map(row => val(row, "estimate", digits)))
