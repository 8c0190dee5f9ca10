c_tests += [
  ['formats/sensor-log', formats_dep],
  ['formats/table', formats_dep],
  ['formats/track-reader', formats_dep],
  ['formats/track-writer', formats_dep],
]
c_tests += [['elements/logs', harness_dep], ['elements/merge', harness_dep]]

subdir('cluster')
subdir('sidescan')
