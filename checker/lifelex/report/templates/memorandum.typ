#let content = json(bytes(sys.inputs.content))

#set document(title: "Actuarial memorandum (draft)", date: none)
#set page(
  paper: "us-letter",
  margin: (x: 1in, y: 0.9in),
  footer: context text(8pt, fill: luma(90))[
    Draft, unsigned. #content.made_with #h(1fr) #counter(page).display("1 of 1", both: true)
  ],
)
#set text(10pt, font: "Libertinus Serif", number-width: "tabular")
#set heading(numbering: "1.")
#show heading: set block(above: 1.5em, below: 0.8em)
#set table(
  inset: (x: 4pt, y: 3pt),
  stroke: (_, y) => (bottom: if y == 0 { 0.6pt } else { 0.2pt + luma(200) }),
)
#show table: set text(9pt)
#set table.cell(breakable: false)

// A long name may break after an underscore or a point.
#let code(words) = text(7.5pt, font: "DejaVu Sans Mono", words.replace("_", "_\u{200B}").replace(".", ".\u{200B}"))
#let listing(columns, headings, rows, align: left) = table(
  columns: columns,
  align: align,
  table.header(..headings.map(strong)),
  ..rows.flatten(),
)
#let status(word) = if word in ("pass", "exempt") { word } else { strong(upper(word)) }

#let notation(runs) = emph(runs.map(((words, level)) => (base: text, sub: sub, sup: super).at(level)(words)).sum(default: []))

#let washes = (fail: rgb("#fbdedb"), needs_input: rgb("#fff1c9"), needs_review: rgb("#fff1c9"))
#let entries(row, style: word => word) = row.at(1).map(((kind, word)) => table.cell(
  fill: washes.at(kind, default: none),
  if kind == "fail" { strong(word) } else { style(word) },
))

#for compared in content.tables [
  #text(11pt, smallcaps[Provisions by jurisdiction])
  #v(-0.6em)
  #text(19pt, strong(compared.name))

  #compared.headline
  #for panel in compared.panels {
    let across = panel.codes.len()
    table(
      columns: (1fr,) + (if across > 5 { 0.53in } else { 0.8in },) * across,
      table.header(strong[provision], ..panel.codes.map(strong)),
      strong(panel.overall.at(0)),
      ..entries(panel.overall, style: strong),
      ..panel.groups.map(((title, rows)) => (
        table.cell(colspan: across + 1, inset: (top: 9pt), strong(title)),
        rows.map(row => (code(row.at(0)), entries(row))),
      )).flatten(),
    )
  }
  #for note in compared.notes [
    #text(9pt, note) \
  ]
  #pagebreak()
]

#for (number, product) in content.products.enumerate() [
  #if number > 0 { pagebreak() }
  #counter(heading).update(0)
  #text(11pt, smallcaps[Actuarial memorandum, draft])
  #v(-0.6em)
  #text(19pt, strong(product.name))

  #block(width: 100%, inset: 9pt, stroke: 0.8pt)[
    #text(12pt)[*#product.verdict* #product.against] \
    #product.tally
  ]

  = Product
  #listing((2fr, 3fr), ("term", "as specified"), product.terms.map(((key, value)) => (code(key), value)))

  = Bases
  #for (heading, words) in product.premises [
    *#heading.* #words

  ]

  = Findings
  #listing(
    (1.3fr, 3.4fr, auto),
    ("section", "provision", "status"),
    product.findings.map(((citation, note, word)) => (citation, note, status(word))),
  )
  #for (citation, note) in product.exemptions [
    *Exemption, #citation.* #note

  ]

  #if product.exhibits.len() > 0 [
    = Exhibits: #product.cell
    Amounts are per 1,000 of face. Row _t_ holds what is due in policy year _t_ and what stands at its end.
    #for exhibit in product.exhibits [
      == #exhibit.title
      #block(sticky: true)[*#exhibit.citation.* #exhibit.note #exhibit.left_out]
      #if exhibit.singles.len() > 0 {
        listing(
          (3in, 0.9in, 1.1in),
          ("", "", "value"),
          exhibit.singles.map(each => (each.label, notation(each.notation), each.text)),
          align: (left, left, right),
        )
      }
      #for part in exhibit.columns.chunks(6) {
        set table(inset: (x: 4pt, y: 2pt))
        let headings = part.map(each => [#each.label#if each.notation.len() > 0 [\ #notation(each.notation)]])
        let rows = exhibit.years.enumerate().map(((row, year)) => (year, part.map(each => each.texts.at(row))))
        listing((auto,) + (0.98in,) * part.len(), ("Year", ..headings), rows, align: right + bottom)
      }
    ]
  ]

  #if product.formulas.len() > 0 [
    = Formulas
    These are the rules that the sample calculation uses, each after those that it rests on.
    #listing(
      (1.4fr, 3.2fr, 1.3fr),
      ("name", "definition", "section"),
      product.formulas.map(((name, definition, citation)) => (code(name), code(definition), citation)),
    )
    #listing((2fr, 3.9fr), ("function", "definition"), product.functions.map(row => row.map(code)))

    = Sample calculation: #product.cell
    #if product.singles.len() > 0 {
      listing(
        (2fr, auto, 2.4fr),
        ("name", "value", "section or source"),
        product.singles.map(((name, value, source)) => (code(name), value, source)),
        align: (left, right, left),
      )
    }
    Row _t_ holds what is due in policy year _t_ and what stands at its end. Row 0 is the date of issue. A series that is nil, or repeats another, is left out.
    #for part in product.series {
      let columns = (auto,) + (0.98in,) * (part.headings.len() - 1)
      set table(inset: (x: 4pt, y: 2pt))
      block(breakable: false, listing(columns, part.headings, part.rows, align: right + bottom))
    }
  ]

  = Results for all ages
  A margin is the amount by which the policy is on the right side of a requirement, in its narrowest year.
  #listing(
    (1.55in, 0.85in) + (1fr,) * (product.results.headings.len() - 2),
    product.results.headings,
    product.results.rows.map(((cell, word, ..rest)) => (cell, status(word), ..rest)),
    align: (column, _) => bottom + if column < 2 { left } else { right },
  )

  = Open points
  #if product.open.len() == 0 [Nothing fails, and nothing is undecided.]
  #for (citation, words) in product.open [
    + *#citation.* #words
  ]

  #for caveat in product.caveats [
    #text(9pt, caveat)

  ]

  #block(breakable: false)[
    = Certification
    _To be completed by the actuary, who must first review this draft and settle its open points._

    I have reviewed the policy form, the bases and the calculations described here. To the best of my knowledge,
    they meet the provisions listed in this memorandum, except as its open points state.

    #v(1.6em)
    #grid(
      columns: (1fr, 1fr),
      column-gutter: 2em,
      row-gutter: 2.6em,
      ..("Name and credentials", "Company", "Signature", "Date").map(label => [
        #line(length: 100%, stroke: 0.5pt)
        #v(-0.8em)
        #text(8.5pt, label)
      ]),
    )
  ]
]
