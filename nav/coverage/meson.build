# What a survey has seen of its area, and what is left.
coverage_library = static_library('survey-coverage',
  'area-geojson.c',
  'area-kml.c',
  'area.c',
  'count-grid.c',
  'count-looks.c',
  'coverage-files.c',
  'coverage-writer.c',
  'coverage.c',
  'fill-lines.c',
  'look-finder.c',
  'looks.c',
  'noise-range.c',
  'own-outline.c',
  'regions.c',
  'shape-geos.c',
  'shape.c',
  dependencies: [results_dep, json_dep, dependency('geos', version: '>= 3.10'), dependency('minizip')],
  gnu_symbol_visibility: 'hidden',
)

coverage_dep = declare_dependency(link_with: coverage_library, include_directories: '.', dependencies: raster_dep)
