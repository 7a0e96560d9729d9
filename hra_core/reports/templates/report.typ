// The PDF. All that it says comes from pdf.py as strings, which Typst never reads as markup.
#let data = json(bytes(sys.inputs.data))
#let (ink, soft, accent) = (rgb("#1b2030"), rgb("#565e72"), rgb("#2c3ca6"))
#let (rule, sunken) = (0.5pt + rgb("#d3d7e0"), rgb("#f0f2f6"))

// A string, or lines that each have a direction of their own.
#let said(words) = if type(words) == str { words } else {
  for (line, right-to-left) in words {
    block(width: 100%, above: 0.6em, below: 0.6em, if right-to-left {
      align(right, { set text(dir: rtl); par(line) })
    } else { par(line) })
  }
}
#let aside(words) = text(size: 0.9em, fill: soft, said(words))
#let warning(words) = block(
  width: 100%, inset: (x: 9pt, y: 7pt), above: 0.9em, below: 0.9em,
  breakable: type(words) != str or words.len() > 900,
  fill: rgb("#fff8e8"), stroke: (left: 2pt + rgb("#d9960b")),
  text(size: 8.5pt, fill: rgb("#5f3a00"), said(words)),
)

#set document(title: data.plain-title, author: data.product, date: datetime(..data.date))
#set text(font: json(bytes(sys.inputs.fonts)), size: 9.5pt, fill: ink, lang: data.language)
#set par(leading: 0.62em, spacing: 1.05em)
#set page(paper: "a4", margin: (x: 20mm, top: 24mm, bottom: 22mm))
#show heading.where(level: 1): set text(size: 15pt, fill: accent)
#show heading.where(level: 1): set block(above: 2em, below: 0.9em)
#show heading.where(level: 2): set text(size: 11.5pt)
#show heading.where(level: 2): set block(above: 1.9em, below: 0.9em)
#set heading(numbering: "1.1")

#let cell(given, strong) = {
  set text(weight: "bold") if strong
  if type(given) == dictionary {
    pad(left: given.depth * 7pt, {
      said(given.text)
      if given.note != "" { block(above: 0.6em, text(weight: "regular", aside(given.note))) }
    })
  } else { said(given) }
}

#let grid-of(given) = {
  set text(size: 8pt)
  set par(leading: 0.55em)
  let headed = given.headings.len() > 0
  // A column of no width binds rows together: a cell that spans them there cannot be broken.
  let binder(row) = if row.span == 0 { () } else {
    (table.cell(inset: 0pt, stroke: none, rowspan: row.span, breakable: row.long)[],)
  }
  let columns = given.shares.len() + 1
  table(
    columns: (..given.shares.map(share => share * 1fr), 0pt),
    align: given.numeric.map(numeric => if numeric { right } else { left }),
    inset: (x: 5pt, y: 4.5pt),
    stroke: (_, _) => (top: rule, bottom: rule),
    fill: (_, y) => if headed and y == 0 { sunken },
    ..if headed { (table.header(..given.headings.map(words => text(weight: "bold", words)), []),) },
    ..given.rows.map(row => if row.group {
      let across = table.cell(colspan: columns, align: left, cell(row.cells.first(), true))
      table.header(level: 2, repeat: not row.long, across)
    } else {
      row.cells.map(each => table.cell(breakable: row.long, cell(each, row.strong))) + binder(row)
    }).flatten(),
    ..if given.note != "" {
      (table.cell(
        colspan: columns - int(given.note-is-bound), align: left, inset: (x: 0pt, top: 7pt), stroke: (bottom: none),
        text(size: 8.5pt, aside(given.note)),
      ),)
    },
  )
}

#let caption(words, ..options) = block(..options, text(size: 8.5pt, weight: "bold", said(words)))

#let show-block(given) = if given.kind == "paragraph" {
  if given.tone == "warning" { warning(given.text) }
  else if given.tone == "label" {
    block(sticky: true, above: 1.7em, below: 0.9em, text(weight: "bold", said(given.text)))
  }
  else if given.tone == "aside" { block(sticky: given.sticky, aside(given.text)) }
  else { block(sticky: given.sticky, said(given.text)) }
} else if given.kind == "table" {
  if given.caption != "" { caption(given.caption, sticky: true, above: 1.6em, below: 0.7em) }
  block(breakable: given.breakable, sticky: given.sticky, below: 1.3em, grid-of(given))
} else if given.kind == "figure" {
  block(breakable: false, width: 100%, above: 1.6em, below: 1.6em, {
    align(center, image(bytes(given.svg), format: "svg", width: given.width * 1mm, alt: given.alt))
    caption(given.caption, above: 0.8em)
  })
} else {
  block(breakable: false, grid(
    columns: (1fr,) * given.figures.len(), inset: 9pt, fill: sunken, column-gutter: 6pt,
    ..given.figures.map(each => {
      set text(size: 8.5pt)
      block(text(fill: soft, said(each.label)))
      block(above: 1.1em, text(size: if each.long { 11pt } else { 17pt }, weight: "bold", each.value))
      if each.note != "" { block(above: 0.9em, said(each.note)) }
      if each.detail != "" { block(above: 0.9em, aside(each.detail)) }
    }),
  ))
}

#let title-block = {
  if data.logo != none {
    align(right, image(bytes(data.logo.svg), format: "svg", width: data.logo.width * 1mm, alt: data.logo.alt))
  }
  if not data.brief { v(if data.logo == none { 42mm } else { 24mm }) }
  text(size: 12pt, fill: accent, weight: "bold", data.words.kind)
  let (size, gap) = if data.brief { (18pt, 4mm) } else { (24pt, 9mm) }
  block(above: gap, below: gap, text(size: size, weight: "bold", said(data.title)))
  line(length: 100%, stroke: 1.5pt + accent)
  grid(
    columns: (38mm, 1fr), inset: (y: if data.brief { 3pt } else { 5pt }),
    ..data.facts.map(((name, value)) => (text(fill: soft, name), said(value))).flatten(),
  )
  if data.signatures.len() > 0 {
    block(breakable: false, above: gap, text(size: 8.5pt, table(
      columns: data.signature-shares.map(share => share * 1fr),
      inset: (_, y) => (x: 5pt, y: if y == 0 { 4.5pt } else if data.brief { 7pt } else { 11pt }),
      stroke: rule,
      fill: (_, y) => if y == 0 { sunken },
      ..data.signatures.map(row => row.map(said)).flatten(),
    )))
  }
  if data.notice != "" { if not data.brief { v(1fr) }; warning(data.notice) }
}

#if not data.brief { title-block }
#set page(
  header: context if here().page() > 1 { text(size: 8pt, fill: soft, said(data.running-title)) },
  footer: context text(size: 8pt, fill: soft)[
    #data.standing #h(1fr)
    #data.words.page #counter(page).display() #data.words.of #counter(page).final().first()
  ],
)
#show outline.entry.where(level: 1): set block(above: 1em)
#show outline.entry.where(level: 1): set text(weight: "bold")
#set outline.entry(fill: text(weight: "regular", fill: soft, repeat(gap: 2pt)[.]))
#if data.brief { title-block } else { outline(title: data.words.contents); pagebreak() }

#for part in data.parts {
  heading(level: part.level, part.title)
  for each in part.blocks { show-block(each) }
  if part.ends-page and not data.brief { pagebreak(weak: true) }
}
