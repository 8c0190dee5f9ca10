# What a dive with a scanning sonar leaves in its folder.
scan_results_uses = [results_dep, scan_slam_dep]

scan_results_library = static_library('scan-results',
  'scan-report.c',
  'scan-results.c',
  dependencies: scan_results_uses,
  gnu_symbol_visibility: 'hidden',
)

scan_results_dep = declare_dependency(
  link_with: scan_results_library,
  include_directories: '.',
  dependencies: scan_results_uses,
)
