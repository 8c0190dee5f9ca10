c_tests += [
  ['formats/xtf', [formats_dep, sidescan_dep]],
  ['sidescan/bottom-track', sidescan_dep],
  ['sidescan/georeference', sidescan_dep],
  ['sidescan/mapper', sidescan_dep],
  ['sidescan/survey', sidescan_dep],
  ['sidescan/swath', sidescan_dep],
]
