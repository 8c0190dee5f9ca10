element_deps += sidescan_dep

element_files += files(
  'altitude-sink.c',
  'bottom-track.c',
  'cartesian-mapper.c',
  'destripe.c',
  'georeference.c',
  'info-sink.c',
  'local-contrast.c',
  'nadir-fill.c',
  'ping-select.c',
  'slantrange.c',
  'sss-src.c',
  'swath-normalize.c',
  'turn-detect.c',
  'waterfall-sink.c',
  'waterfall.c',
  'xtf-sink.c',
)
