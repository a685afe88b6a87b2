alphabet: {C: p t k m n l, V: a i u, Open: I, Accent: ◌́}
features:
  back: {"+": a u, "-": i}
  high: {"+": i u I, "-": a}
marks: {Tone: {symbols: ◌́, "on": V, most: 1}}
phonology: [{rule: "I -> [αback] / [αback] C* _"}]
