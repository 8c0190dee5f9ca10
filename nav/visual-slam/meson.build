visual_slam_uses = [core_dep, drift_dep, graph_dep, vision_dep]

visual_slam_library = static_library('visual-slam',
  'chain-navigation.c',
  'chain.c',
  'clock-search.c',
  'loops.c',
  'net.c',
  'shots.c',
  'two-view.c',
  'visual-factors.c',
  'visual-publisher.c',
  'visual-slam.c',
  'vocabulary.c',
  dependencies: visual_slam_uses,
  gnu_symbol_visibility: 'hidden',
)

visual_slam_dep = declare_dependency(
  link_with: visual_slam_library,
  include_directories: '.',
  dependencies: visual_slam_uses,
)
