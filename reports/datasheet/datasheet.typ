// Lays out a `document.Document`. All of its words are strings, which Typst shows as they are.
#let doc = json(bytes(sys.inputs.document))
#let pictures = json(bytes(sys.inputs.pictures))

#let (ink, muted, hair, blue, wash) = ("#1b2430", "#5b6673", "#d5dae0", "#0b4f8a", "#eef3f8").map(rgb)
#let tones = (pass: rgb("#1d6b3f"), warn: rgb("#8a5a00"), fail: rgb("#b3261e"), unknown: muted, absent: muted)
#let tints = (pass: rgb("#eaf4ec"), warn: rgb("#fdf4df"), fail: rgb("#fdecea"), unknown: rgb("#f2f4f6"))
#let margin = (x: 15mm, top: 17mm, bottom: 16mm)

// A word too long for its column may break anywhere.
#show regex("\S{24,}"): word => word.text.clusters().map(box).join()

// A figure stays with its unit, and 1 1/2 must not read as 11/2.
#show regex("\d (mm|m|in|ft|kW|hp|kN|bar|psi|rpm|gpm)\b|\d %"): it => it.text.replace(" ", "\u{a0}")
#show regex("\d \d+/\d+( in\b)?"): it => it.text.replace(" ", "\u{a0}\u{a0}", count: 1).replace(" ", "\u{a0}")

// Spanish typography repeats a hyphen after a line break, which would change a model's name.
#show "-": set text(lang: "en")

#let brief(words, most) = if words.clusters().len() > most { words.clusters().slice(0, most).join() + "…" } else { words }

#set document(title: doc.kind + ": " + doc.title)
#set text(font: json(bytes(sys.inputs.fonts)), size: 8.5pt, spacing: 125%, fill: ink, lang: doc.language)
#set par(leading: 0.5em, spacing: 0.7em)
#set block(spacing: 2.2mm)
#set page(
  paper: doc.paper,
  margin: margin,
  header: context if here().page() > 1 {
    set text(8pt, muted)
    let failed = doc.verdict != none and doc.verdict.tone == "fail"
    grid(
      columns: (1fr, auto),
      text(weight: "bold", brief(doc.title, 60)) + if failed { h(1em) + text(tones.fail, weight: "bold", doc.words.failed) },
      doc.identity.rows.map(row => brief(row.at(1).text, 40)).join("  ·  "),
    )
  },
  footer: context {
    set text(7.5pt, muted)
    line(length: 100%, stroke: 0.4pt + hair)
    v(-1mm)
    grid(columns: (1fr, auto), doc.words.footer, counter(page).display("1 / 1", both: true))
  },
)
#show heading.where(level: 1): it => block(
  width: 100%, above: 6mm, below: 2mm, inset: (bottom: 1.5mm), stroke: (bottom: 0.8pt + blue), sticky: true,
  text(11pt, blue, weight: "bold", it.body),
)

#let cell(it) = if it.tone == "heading" {
  text(blue, weight: "bold", it.text)
} else if it.tone == "fail" {
  box(fill: tones.fail, outset: (y: 1.8pt), inset: (x: 3pt), radius: 1pt, text(white, weight: "bold", it.text))
} else if it.tone in tones {
  text(tones.at(it.tone), weight: if it.tone == "absent" { "regular" } else { "bold" }, it.text)
} else { it.text }

#let picture(it, ..size) = image(bytes(pictures.at(it.number)), format: "svg", alt: it.description, ..size)

#let table-of(it) = {
  let wide = it.headers.any(header => not header.whole)
  let columns = it.headers.map(header => if header.whole and wide { auto } else { 1fr })
  let keep(at, body) = if it.headers.at(at).whole and it.rows.all(row => row.at(at).text.len() < 40) {
    show " ": sym.space.nobreak
    body
  } else { body }
  block(breakable: it.rows.len() > 12, table(
    columns: columns,
    align: (x, y) => (left: left, right: right, center: center).at(it.headers.at(x).align) + if y == 0 { bottom } else { top },
    inset: (x: 1.8mm, y: if it.across { 1.0mm } else { 1.3mm }),
    stroke: (x, y) => (bottom: 0.4pt + hair),
    fill: (x, y) => if y == 0 or it.rows.at(y - 1).first().tone == "heading" { wash },
    table.header(..it.headers.map(header => {
      if header.align == "right" and it.headers.len() <= 9 and header.title != "#" { block(width: 10mm, spacing: 0mm) }
      text(weight: "bold", header.title)
      if header.unit != "" { linebreak() + text(muted, header.unit) }
    })),
    ..it.rows.map(row => row.enumerate().map(((at, each)) => keep(at, cell(each)))).flatten(),
  ))
}

// Figures stand at the right of a narrow list; sentences follow their labels.
#let facts-of(it, narrow) = if narrow {
  for (label, value) in it.rows {
    block(spacing: 0mm, grid(
      columns: (auto, 1fr), column-gutter: 2mm, align: (left, right), inset: (y: 1.1mm),
      text(muted, cell(label)), cell(value), grid.hline(stroke: 0.4pt + hair),
    ))
  }
} else {
  block(breakable: it.rows.len() > 14, width: if it.numeric { 55% } else { 100% }, table(
    columns: (auto, 1fr),
    align: (left, if it.numeric { right } else { left }),
    inset: (x: 1.8mm, y: 1.3mm),
    stroke: (x, y) => (bottom: 0.4pt + hair),
    ..it.rows.map(((label, value)) => (text(muted, cell(label)), cell(value))).flatten(),
  ))
}

#let marked(mark, body) = block(spacing: 1.6mm, grid(columns: (3.5mm, 1fr), mark, body))

#let block-of(it, narrow: false) = if it.kind == "table" { table-of(it) } else if it.kind == "facts" {
  facts-of(it, narrow)
} else if it.kind == "heading" {
  block(above: 3.5mm, sticky: true, text(weight: "bold", it.text))
} else if it.kind == "warning" {
  marked(text(tones.warn, weight: "bold", "!"), it.text)
} else if it.kind == "item" { marked(text(muted, "•"), it.text) } else {
  block(above: 1.6mm, text(8pt, muted, it.text))
}

#let group(part) = block(breakable: false, above: 2.8mm, below: 0mm, {
  block(width: 100%, below: 0mm, inset: (bottom: 1.1mm), stroke: (bottom: 0.7pt + blue), text(9pt, blue, weight: "bold", part.title))
  set block(above: 0mm)
  for each in part.blocks { block-of(each, narrow: true) }
})

#let opening = {
  grid(
    columns: (1fr, if doc.identity.rows.len() > 1 { 66mm } else { 26mm }),
    column-gutter: 6mm,
    align: bottom,
    {
      block(below: 2.6mm, text(8.5pt, muted, tracking: 0.08em, upper(doc.kind)))
      block(below: 2.6mm, text(if doc.title.len() > 45 { 13pt } else if doc.title.len() > 30 { 16pt } else { 20pt }, blue, weight: "bold", doc.title))
      text(10pt, doc.subtitle)
    },
    grid(
      columns: (auto, 1fr), column-gutter: 3mm, row-gutter: 1.6mm, align: top,
      ..doc.identity.rows.map(((label, value)) => (text(muted, label.text), text(weight: "bold", value.text))).flatten(),
    ),
  )
  block(above: 2.8mm, line(length: 100%, stroke: 1.6pt + blue))

  if doc.verdict != none {
    let (title, blocks, tone) = doc.verdict
    let failed = tone == "fail"
    block(width: 100%, fill: tints.at(tone), stroke: (left: 2.5pt + tones.at(tone)), {
      block(
        width: 100%, below: 0mm, inset: (x: 3mm, y: 2mm), fill: if failed { tones.fail },
        text(if failed { 11pt } else { 9.5pt }, if failed { white } else { tones.at(tone) }, weight: "bold", title),
      )
      let rows = blocks.first().rows
      if rows.len() > 0 {
        block(above: 0mm, inset: (x: 3mm, bottom: 2mm, top: if failed { 2mm } else { 0mm }), grid(
          columns: (auto, 1fr), column-gutter: 3mm, row-gutter: 1.7mm,
          ..rows.map(((label, value)) => (text(weight: "bold", cell(label)), value.text)).flatten(),
        ))
      }
    })
  }

  if doc.figures != none {
    let rows = doc.figures.blocks.first().rows
    block(width: 100%, fill: wash, inset: (x: 3mm, y: 2.2mm), {
      block(below: 2mm, text(9pt, blue, weight: "bold", doc.figures.title))
      grid(
        columns: (1fr,) * rows.len(), row-gutter: 1.8mm,
        ..rows.map(row => text(muted, row.first().text)),
        ..rows.map(row => text(14pt, weight: "bold", cell(row.last()))),
      )
    })
  }
}
#opening

#let warnings = for each in doc.warnings { block-of(each) }

#if doc.chart == none {
  block(above: 4mm, below: 3mm, grid(columns: (1fr,) * doc.groups.len(), column-gutter: 6mm, ..doc.groups.map(group)))
  warnings
} else {
  // The lists and the chart give way to long remarks, so that page one stays one page.
  context {
    let (left-width, gutter) = (57mm, 4mm)
    let width = page.width - 2 * margin.x
    let taken = (opening, warnings).map(each => measure(block(width: width, each)).height).sum()
    let room = page.height - margin.top - margin.bottom - taken - 8mm
    let lists(groups, width, factor) = scale(factor * 100%, reflow: true, block(width: width / factor, {
      set text(8.5pt)
      groups.map(group).join()
    }))
    let smallest = 0.72
    let factor = calc.min(room / measure(lists(doc.groups, left-width, 1)).height, 1)
    let columns = if factor >= smallest { (lists(doc.groups, left-width, factor),) } else {
      // Too long for one column even in small type, they take two narrow ones.
      let narrow(groups) = lists(groups, left-width * smallest, smallest)
      let count = range(doc.groups.len(), 0, step: -1).find(n => measure(narrow(doc.groups.slice(0, n))).height <= room)
      if count == none { (block(width: left-width, text(8pt, doc.groups.map(group).join())),) } else {
        (doc.groups.slice(0, count), doc.groups.slice(count)).map(narrow)
      }
    }
    let natural = (width - columns.map(each => measure(each).width + gutter).sum()) * doc.chart.height / doc.chart.width
    block(above: 3.5mm, below: 3mm, grid(
      columns: (..columns.map(_ => auto), 1fr), column-gutter: gutter,
      ..columns,
      align(right, picture(doc.chart, height: calc.min(natural, calc.max(room, 90mm)))),
    ))
  }
  warnings
  pagebreak(weak: true)
}

#for part in doc.sections {
  // A short table stays on the page of the note that explains it.
  let body = for (at, each) in part.blocks.enumerate() {
    let noted = each.kind == "table" and part.blocks.at(at + 1, default: each).kind == "plain"
    if noted and each.rows.len() <= 12 { block(sticky: true, block-of(each)) } else { block-of(each) }
  }
  if part.beside {
    block(breakable: false, above: 6mm, {
      heading(part.title)
      grid(columns: (1fr, auto), column-gutter: 4mm, body, picture(part.image, width: part.image.width * 1in))
    })
  } else {
    let listed = part.blocks.len() <= 8 and part.blocks.all(each => each.kind == "item")
    if listed { block(breakable: false, above: 6mm, heading(part.title) + body) } else { heading(part.title) + body }
    if part.image != none {
      // No taller than a page, less a heading.
      context {
        let most = (page.height - margin.top - margin.bottom - 15mm) * part.image.width / part.image.height
        block(above: 4mm, picture(part.image, width: calc.min(page.width - 2 * margin.x, most)))
      }
    }
  }
}
