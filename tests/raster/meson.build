c_tests += [
  ['raster/canvas', raster_dep],
  ['raster/deflater', [raster_dep, dependency('zlib')]],
]
