# Where a vehicle with a scanning sonar is: in a given map, or without one.
scan_slam_uses = [drift_dep, scanning_dep]

scan_slam_library = static_library('scan-slam',
  'free-motion.c',
  'hypothesis.c',
  'localiser.c',
  'particle-cloud.c',
  'particle-filter.c',
  'particle-mapper.c',
  'pose-search.c',
  'scan-aid.c',
  'scan-matcher.c',
  'scan-ray.c',
  'scan-sighting.c',
  'scan-slam.c',
  'sector-log.c',
  'surface-check.c',
  'surface-factors.c',
  'surface-map.c',
  'wall-field.c',
  dependencies: scan_slam_uses,
  gnu_symbol_visibility: 'hidden',
)

scan_slam_dep = declare_dependency(link_with: scan_slam_library, include_directories: '.', dependencies: scan_slam_uses)
