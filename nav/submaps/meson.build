submaps_uses = [core_dep, drift_dep]

submaps_library = static_library('submaps',
  'network.c',
  'registration.c',
  'shift-search.c',
  'submap-builder.c',
  'submap-slam.c',
  'submap.c',
  'surface.c',
  'tie.c',
  dependencies: submaps_uses,
  gnu_symbol_visibility: 'hidden',
)

submaps_dep = declare_dependency(link_with: submaps_library, include_directories: '.', dependencies: submaps_uses)
