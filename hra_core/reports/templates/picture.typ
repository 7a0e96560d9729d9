// One picture, given as its bytes, to see whether it can be drawn.
#set page(width: 10pt, height: 10pt, margin: 0pt)
#image(bytes(json(bytes(sys.inputs.data))), width: 10pt, height: 10pt)
