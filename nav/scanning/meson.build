# Scanning sonars: echoes, the occupancy octree and its files, and the polar picture.
scanning_library = static_library('scanning',
  'beam-model.c',
  'fan.c',
  'octomap-reader.c',
  'octomap-writer.c',
  'octree-export.c',
  'octree-mapper.c',
  'octree-plan.c',
  'octree.c',
  'polar-picture.c',
  'scan-detector.c',
  'scan-view.c',
  'sweep.c',
  dependencies: [raster_dep, formats_dep],
  gnu_symbol_visibility: 'hidden',
)

scanning_dep = declare_dependency(link_with: scanning_library, include_directories: '.', dependencies: raster_dep)
