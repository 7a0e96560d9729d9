// One drawing to a sheet of A4, at the width of the text.
#let data = json(bytes(sys.inputs.data))
#set document(title: data.title)
#set page(paper: "a4", margin: 15mm, numbering: "1 / 1")
#set text(font: json(bytes(sys.inputs.fonts)), size: 9pt)
#data.sheets.map(svg => image(bytes(svg), format: "svg", width: 100%, alt: data.title)).join(pagebreak())
