c_tests += [
  ['formats/sensor-log', formats_dep],
  ['formats/table', formats_dep],
  ['formats/track-reader', formats_dep],
  ['formats/track-writer', formats_dep],
  ['formats/xtf', [formats_dep, sidescan_dep]],
]

subdir('cluster')
subdir('sidescan')
