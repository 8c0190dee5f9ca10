c_tests += [
  ['sidescan/bottom-track', sidescan_dep],
  ['sidescan/georeference', sidescan_dep],
  ['sidescan/mapper', sidescan_dep],
  ['sidescan/survey', sidescan_dep],
  ['sidescan/swath', sidescan_dep],
]
