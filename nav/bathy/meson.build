# What a bathymetric survey leaves in its folder.
bathy_uses = [results_dep, submaps_dep]

bathy_library = static_library('bathy',
  'bathy-outcome.c',
  'bathy-report.c',
  'bathy-results.c',
  'cloud.c',
  'depth-cells.c',
  'depth-grid.c',
  'map-error.c',
  'point-files.c',
  'relief.c',
  'tile-store.c',
  dependencies: bathy_uses,
  gnu_symbol_visibility: 'hidden',
)

bathy_dep = declare_dependency(link_with: bathy_library, include_directories: '.', dependencies: bathy_uses)
