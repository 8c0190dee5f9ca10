drift_uses = [core_dep, filter_dep, graph_dep]

drift_library = static_library('drift',
  'drift-factors.c',
  'drift.c',
  'held-model.c',
  'model.c',
  'reckoned-model.c',
  'track-publisher.c',
  'trail-knots.c',
  'trail-lookup.c',
  'trail-space.c',
  'trail.c',
  'wander.c',
  dependencies: drift_uses,
  gnu_symbol_visibility: 'hidden',
)

drift_dep = declare_dependency(link_with: drift_library, include_directories: '.', dependencies: drift_uses)
