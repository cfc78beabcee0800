// Draws the sections and blocks of reports/documents/blocks.py. Lengths arrive in points.
// Tables are grids whose widths are already known: measuring their cells here would triple the time of a page.

#let data = json("data.json")
#let (ink, muted, accent, rule, wash) = ("#1c2530", "#58636f", "#0b6a8a", "#c5ccd4", "#eef1f4").map(rgb)
#let hair = 0.35pt + rule

#set document(title: data.title, author: data.letterhead.name)
#set text(font: ("Source Sans Pro", "DejaVu Sans", "Noto Sans CJK SC"), size: 8pt, fill: ink, lang: "en", region: "gb", overhang: false)
#set par(leading: 0.45em, spacing: 4.5pt, linebreaks: "simple")
#set block(spacing: 6pt)
#set sub(typographic: false, size: 0.75em, baseline: 0.2em)
#set super(typographic: false, size: 0.75em)
#show heading: it => block(above: 0pt, below: 7pt, sticky: true, text(14pt, weight: 600, it.body))

#let bold = text.with(weight: 600)
#let quiet = text.with(fill: muted)
#let styles = (
  "": it => it,
  sub: sub,
  sup: super,
  bold: bold,
  quiet: quiet,
  // Room for the digits that a number lacks, so that a column lines up on the decimal point.
  pad: it => h(it.clusters().map(digit => if digit == "." { 0.249em } else { 0.497em }).sum()),
)
#let words(it) = if type(it) == str { it } else { it.map(((part, style)) => styles.at(style)(words(part))).join() }
#let points(lengths) = lengths.map(length => length * 1pt)
#let picture(svg, width) = image(bytes(svg), format: "svg", width: width * 1pt)
#let caption(title) = if title != "" { block(sticky: true, below: 3.5pt, bold(words(title))) }

// Space above and below a grid's text. Insets would do the same, but make each cell a third slower.
#let roomy(body) = {
  set text(top-edge: 1em, bottom-edge: -0.34em)
  set par(leading: -0.22em)
  body
}

#let table-of(it) = {
  set block(above: 8pt)
  caption(it.title)
  set block(above: 3.5pt)
  let head(body, ..more) = grid.cell(fill: wash, ..more, text(7.2pt, weight: 600, words(body)))
  let head-rows = if it.groups == () { 1 } else { 2 }
  roomy(grid(
    columns: points(it.widths),
    rows: (auto,) * head-rows + (if it.wraps { auto } else { 10.8pt },),
    align: it.numeric.map(numeric => if numeric { right } else { left }),
    inset: it.insets.map(((before, after)) => (left: before * 1pt, right: after * 1pt)),
    column-gutter: points(it.gutters),
    stroke: (bottom: hair),
    grid.header(
      ..it.groups.map(((name, span)) => head(name, colspan: span, align: center + bottom, inset: 1pt)),
      ..it.headings.zip(it.numeric).map(((name, numeric)) => if numeric {
        head(name, align: bottom + right, inset: (left: 4pt, y: 1pt))
      } else {
        head(name, align: bottom + left, inset: (y: 1pt))
      }),
    ),
    ..it.dividers.map(x => grid.vline(x: x, stroke: hair)),
    ..it.cells.map(words),
  ))
  if it.note != "" { block(above: 3.5pt, text(7pt, fill: muted, words(it.note))) }
}

#let draw(it) = if it.kind == "table" {
  table-of(it)
} else if it.kind == "heading" {
  block(
    above: 10pt, below: 5pt, sticky: true, width: 100%, inset: (bottom: 3pt), stroke: (bottom: 0.6pt + accent),
    text(9pt, weight: 600, fill: accent, words(it.text)),
  )
} else if it.kind == "paragraph" {
  block(above: it.above * 1pt, below: 0pt, text(it.size * 1pt, words(it.text)))
} else if it.kind == "list" {
  set text(it.size * 1pt)
  set block(above: if it.ruled { 4pt } else { 0pt })
  roomy(grid(columns: points(it.widths), stroke: if it.ruled { (bottom: hair) }, ..it.cells.map(words)))
} else if it.kind == "values" {
  let entry((name, value, after)) = words(name) + h(4pt) + h(1fr) + sym.wj + words(value) + h(after * 1pt)
  let column(entries) = grid(columns: it.width * 1pt, stroke: (bottom: hair), ..entries.map(entry))
  block(above: 4pt, breakable: false, roomy(stack(dir: ltr, spacing: it.gap * 1pt, ..it.cells.chunks(it.depth).map(column))))
} else if it.kind == "picture" {
  block(breakable: false, above: 8pt, { caption(it.title); picture(it.svg, it.width) })
} else if it.kind == "beside" {
  block(
    breakable: false, above: 8pt, below: 0pt,
    grid(columns: points(it.widths), column-gutter: it.gap * 1pt, ..it.columns.map(blocks => blocks.map(draw).join())),
  )
} else if it.kind == "contents" {
  set text(9.5pt)
  outline(title: none, depth: 1)
} else {
  panic("No such kind of block: " + it.kind)
}

#let letterhead = {
  let it = data.letterhead
  block(width: 100%, inset: (bottom: 6pt), stroke: (bottom: 1pt + accent), grid(
    columns: (auto, 1fr, 150pt),
    align: (horizon, horizon, right + horizon),
    if it.logo != none { pad(right: 10pt, image(it.logo.file, width: it.logo.width * 1pt)) },
    { text(12.5pt, weight: 600, fill: accent, it.name); if it.address != "" { linebreak(); quiet(it.address) } },
    { text(10pt, weight: 600, data.kind); linebreak(); quiet(data.reference) },
  ))
}

#let small-print = text(6.8pt, fill: muted, data.footnote)
#let page-number = place(right, context [Page #here().page() of #counter(page).final().first()])
#let foot(section) = {
  if section.signatures != () {
    let signature((name, value)) = [#quiet(name) #bold(value)]
    block(below: 4pt, grid(columns: (1fr, 1fr), column-gutter: 14pt, ..section.signatures.map(signature)))
  }
  set text(7.5pt)
  block(width: 100%, inset: (top: 4pt), above: 0pt, below: 6pt, stroke: (top: hair), small-print)
  page-number
  section.running
}
// One footer for all pages gives them all the same styles, and Typst then reuses whatever they have in common.
#let current = state("section", (signatures: (), running: ""))
#let footer = context foot(current.get())
#let watermark = rotate(-40deg, text(if data.watermark.len() > 5 { 70pt } else { 120pt }, weight: 600, tracking: 8pt, fill: rgb("#b3261e1c"), data.watermark))

#set page(
  paper: data.paper,
  header: letterhead,
  header-ascent: 11pt,
  footer-descent: 10pt,
  foreground: if data.draft { watermark },
)

#for (index, section) in data.sections.enumerate() {
  let margin = (x: data.margins.side * 1pt, top: data.margins.top * 1pt, bottom: section.foot * 1pt)
  page(flipped: section.landscape, margin: margin, footer: footer, {
    current.update((signatures: section.signatures, running: section.running))
    if section.part != "" { place(hide(heading(level: 1, section.part))) }
    if section.title != "" {
      if section.bookmark == "" { heading(level: 1, section.title) } else {
        place(hide(heading(level: 2, section.bookmark)))
        block(below: 6pt, text(14pt, weight: 600, section.title))
      }
    }
    section.blocks.map(draw).join()
    if index + 1 == data.sections.len() {
      place(bottom + center, dy: 5pt, text(7pt, fill: muted, data.end))
    }
  })
}
