subdir('texture')

slam_uses = [core_dep, detect_dep, drift_dep, filter_dep, formats_dep, graph_dep, texture_dep]

slam_library = static_library('slam',
  'association.c',
  'chart.c',
  'control-points.c',
  'graph-file.c',
  'hypotheses.c',
  'publisher.c',
  'sidescan-slam.c',
  'sighting.c',
  'slam-factors.c',
  'texture-ties.c',
  'towed-model.c',
  'verdict.c',
  dependencies: slam_uses,
  gnu_symbol_visibility: 'hidden',
)

slam_dep = declare_dependency(link_with: slam_library, include_directories: '.', dependencies: slam_uses)
