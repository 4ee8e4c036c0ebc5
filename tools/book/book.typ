// The look of the book. It uses only the fonts that come inside Typst, so it is the same on every computer.

#let accent = rgb("#005a8d")
#let warm = rgb("#b34700")
#let muted = luma(90)
#let hairline = 0.5pt + luma(170)
#let display-font = "Libertinus Serif"
#let text-width = 162mm
#let top-margin = 26mm
#let first-lines = 10mm // a section that starts within them is named in the running head
#let code-size = 7.5pt
#let letter-width = 0.602 * code-size
#let fewest-lines = 4 // of a listing, on either side of a page break
#let tallest-unbroken = 60mm // of a fold or a table

// Mathematics: what maths.lua calls.

#let tfrac(above, below) = math.inline(math.frac(above, below))
#let dfrac(above, below) = math.display(math.frac(above, below))
#let big(bracket, size) = math.stretch(bracket, size: size / 100% * 1em - 0.02em)
#let singlebar = math.class("normal", sym.bar.v)
#let doublebar = math.class("normal", sym.bar.v.double)
#let thousands = math.class("normal", sym.comma)
#let backspace = h(-1em / 6)

// Typst puts a space on each side of words, unless something else is there. TeX's words bring their own.
#let words(string) = {
  if string.starts-with(" ") { h(0pt) }
  math.upright(string)
  if string.ends-with(" ") { h(0pt) }
}

#let fitted(formula) = layout(room => {
  let width = measure(formula).width
  if width <= room.width { return block(width: 100%, formula) }
  align(center, scale(room.width / width * 100%, reflow: true, box(width: width, formula)))
})

// Pointers and links.

#let page-number(target) = str(counter(page).at(target).first())
#let page-of(target) = context [ (page~#page-number(target))]
#let address(url) = footnote([ ] + link(url, text(font: "DejaVu Sans Mono", 7pt, url)))
#let question = [#metadata(none) <question>]

#let prediction(body) = block(
  width: 100%,
  stroke: (left: 2pt + warm),
  inset: (left: 10pt, y: 3pt),
  breakable: false,
  {
    show strong: set text(warm)
    question
    body
  },
)

#let pointer(file: "", name: "", _) = block(width: 100%, above: 0.7em, {
  let answer = label(file + " " + name)
  [#metadata(none) #label(file + " pointer to " + name)]
  align(right, context link(answer, text(0.9em, warm)[▸ _#name: page #page-number(answer)_]))
})

#let answer(file: "", name: "", body) = {
  block(sticky: true, above: 1.5em, below: 0.8em, {
    [#text(warm, strong(name)) #metadata(none) #label(file + " " + name) #h(0.5em)]
    context {
      let asked = query(selector(<question>).before(label(file + " pointer to " + name))).last().location()
      link(asked, text(0.9em, muted)[_asked on page #page-number(asked)_])
    }
  })
  if name.starts-with("Answers") { block(breakable: false, body) } else { body }
}

// Blocks.

#let marks(words) = box() + h(1fr) + sym.wj + box(inset: (left: 1em), text(0.92em, muted, words))
#let lead-in(body) = block(width: 100%, sticky: true, body)
#let fold-title(body) = block(sticky: true, text(font: display-font, 11pt, accent, weight: "semibold", body))
#let unbroken-if-short(body, ..style) = context {
  let height = measure(body, width: text-width).height
  block(width: 100%, breakable: height > tallest-unbroken, ..style, body)
}
#let fold(body) = unbroken-if-short(stroke: hairline, inset: 9pt, spacing: 1.3em, text(0.95em, body))
#let horizontalrule = line(length: 100%, stroke: hairline)
#let divider() = horizontalrule

#let picture(file, alt, settings) = block(width: 100%, breakable: false, {
  set align(center)
  if settings != "" {
    block(below: 3pt, text(9pt)[#text(font: display-font, accent, smallcaps[Explorer]) #h(0.5em) #settings])
  }
  image(file, alt: alt)
})

// A line that is too long goes on below, indented and with an arrow.
#let code-line(line, room) = {
  let indent = (line.text.find(regex("^ *")).len() + 6) * letter-width
  if line.text.clusters().len() * letter-width > room {
    place(bottom, dx: indent - 2 * letter-width, text(muted)[↪])
  }
  par(hanging-indent: indent, if line.text == "" [~] else { line.body })
}

#let listing(code) = {
  let is-output = code.lang == "output"
  let count = code.lines.len()
  set par(justify: false, leading: 0.55em)
  block(
    width: 100%,
    inset: (x: 6pt, y: if is-output { 2pt } else { 6pt }),
    fill: if not is-output { luma(245) },
    stroke: if is-output { (left: hairline) },
    above: if is-output { 6pt } else { 11pt },
    below: 12pt,
    breakable: count > if is-output { 20 } else { 2 * fewest-lines },
    sticky: count == 1 and not is-output,
    layout(room => for line in code.lines {
      let sticky = line.number < count and (line.number < fewest-lines or line.number > count - fewest-lines)
      block(spacing: 0.55em, breakable: false, sticky: sticky, code-line(line, room.width))
    }),
  )
}

// Parts and chapters. A chapter has the depth 1, and is one level down if it is in a part.

#let is-part(heading) = heading.supplement == [Part]
#let is-chapter(heading) = heading.depth == 1 and not is-part(heading)
#let number-of(heading) = if heading.numbering != none { (heading.numbering)() }

#let part(number, title, rest) = {
  heading(level: 1, supplement: [Part], numbering: (..) => number, title)
  set heading(offset: 1)
  rest
}

#let after-the-parts(rest) = {
  set heading(offset: 0)
  rest
}

#let part-page(part) = {
  pagebreak(weak: true)
  v(60mm)
  block(below: 20pt, text(16pt, muted, weight: "regular", smallcaps[Part #number-of(part)]))
  block(below: 36pt, text(30pt, part.body))
  set text(13pt, black, weight: "regular")
  for chapter in query(selector(heading).after(part.location(), inclusive: false)) {
    if chapter.level == 1 { break }
    if is-chapter(chapter) {
      let page = page-number(chapter.location())
      block(width: 75%, spacing: 12pt, link(chapter.location())[
        #box(width: 2em, text(accent, number-of(chapter)))#chapter.body #h(1fr) #page
      ])
    }
  }
}

#let title-of(it) = {
  set text(font: display-font, accent, weight: "semibold", hyphenate: false)
  set par(justify: false)
  if is-part(it) {
    part-page(it)
  } else if is-chapter(it) {
    pagebreak(weak: true)
    v(12mm)
    block(below: 22pt, width: 100%, stroke: (bottom: 0.8pt + accent), inset: (bottom: 12pt), text(25pt, {
      if it.numbering != none { text(luma(130), number-of(it)) + h(0.6em) }
      it.body
    }))
  } else {
    let size = (14.5pt, 12pt, 11pt).at(it.depth - 2, default: 11pt)
    block(sticky: true, above: 1.5 * size, below: 0.8 * size, text(size, it.body))
  }
}

#let running-head = context {
  let titles = heading.where(depth: 1).or(heading.where(depth: 2))
  let next = query(titles.after(here())).at(0, default: none)
  let is-here = next != none and next.location().page() == here().page()
  if is-here and next.depth == 1 { return }
  let chapter = query(heading.where(depth: 1).before(here())).last()
  let opens-the-page = is-here and next.location().position().y < top-margin + first-lines
  let section = if opens-the-page { next } else { query(titles.before(here())).last() }
  set text(font: display-font, 9.5pt, muted)
  block(width: 100%, stroke: (bottom: hairline), inset: (bottom: 5pt), {
    if chapter.numbering != none { number-of(chapter) + h(0.6em) }
    chapter.body
    h(1fr)
    if section != chapter { emph(section.body) }
  })
}

#let contents-line(entry) = {
  let it = entry.element
  let row(body) = link(it.location(), body)
  set par(justify: false)
  set text(font: display-font, 10pt)
  if is-part(it) {
    block(above: 18pt, sticky: true, row(text(12pt, accent, weight: "semibold")[#number-of(it) #h(0.4em) #it.body]))
  } else if is-chapter(it) {
    let title = if it.numbering == none { it.body } else [#box(width: 1.7em, number-of(it))#it.body]
    block(above: 11pt, below: 5pt, sticky: it.numbering != none, row(strong[#title #h(1fr) #entry.page()]))
  } else if it.depth == 2 and it.body not in ([What to remember], [Check yourself], [Further reading]) {
    block(spacing: 3.2pt, inset: (left: 1.7em), breakable: false, row(entry.inner()))
  }
}

#let title-page(title, version, credit) = page(header: none, footer: none, {
  set par(justify: false)
  v(50mm)
  block(width: 85%, text(font: display-font, 38pt, accent, weight: "semibold", par(leading: 0.5em, title)))
  v(10pt)
  line(length: 100%, stroke: 0.8pt + accent)
  text(font: display-font, 15pt, muted)[The course as a book #h(1fr) Version #version]
  v(1fr)
  text(9.5pt, credit)
})

#let book(title: "", version: "", credit: [], body) = {
  set document(title: title, date: datetime.today())
  set page(paper: "a4", margin: (x: (210mm - text-width) / 2, top: top-margin, bottom: 24mm))
  set page(numbering: "1", header: running-head)
  set text(font: ("New Computer Modern", display-font), 10.5pt, lang: "en", region: "GB")
  set par(justify: true, leading: 0.62em, spacing: 1.05em)
  set list(indent: 0.6em, spacing: 0.8em)
  set enum(indent: 0.3em, spacing: 0.8em)
  show heading: title-of
  show link: it => if type(it.dest) == location { it } else { text(accent, it) }
  set footnote.entry(separator: line(length: 25%, stroke: hairline))
  show footnote.entry: set text(8pt)
  show footnote.entry: set par(justify: false)

  set math.mat(column-gap: 0.9em, row-gap: 0.3em)
  show math.equation: set text(weight: 100) // regular even among bold words, as a bold letter is a vector
  show math.equation.where(block: true): fitted
  show raw.where(block: false): set text(1.07em)
  show raw.where(block: true): set text(code-size)
  show raw.where(block: true): listing

  set table(stroke: (_, y) => (top: if y == 0 { 0.8pt } else if y > 1 { 0.3pt + luma(210) }, bottom: 0.8pt))
  set table(inset: (x: 6pt, y: 4.5pt))
  set table.hline(stroke: 0.5pt)
  show table: set text(0.92em)
  show table: set par(justify: false)
  show table.cell.where(y: 0): strong
  set table.cell(breakable: false)
  show figure: set block(breakable: true)
  show figure.where(kind: table): it => unbroken-if-short(spacing: 1.3em, it.body)

  title-page(title, version, credit)
  heading(outlined: false, bookmarked: true)[Contents]
  show outline.entry: contents-line
  columns(2, gutter: 9mm, outline(title: none, depth: 3))
  body
}
