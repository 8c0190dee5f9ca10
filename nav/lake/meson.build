# A chart from a single beam's depths.
lake_uses = [bathy_dep, coverage_dep, multibeam_dep]

lake_library = static_library('lake',
  'chart-frame.c',
  'chart-shore.c',
  'chart-surface.c',
  'contours.c',
  'depth-chart.c',
  'depth-noise.c',
  'false-depths.c',
  'lake-files.c',
  'lake-report.c',
  'lake-results.c',
  'line-spacing.c',
  'spline.c',
  dependencies: lake_uses,
  gnu_symbol_visibility: 'hidden',
)

lake_dep = declare_dependency(link_with: lake_library, include_directories: '.', dependencies: lake_uses)
