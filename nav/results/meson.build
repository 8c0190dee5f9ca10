# What side-scan SLAM leaves in its folder, and the parts of that on which the other results build.
results_uses = [detect_dep, formats_dep, report_dep, sidescan_dep]

results_library = static_library('results',
  'overview.c',
  'ping-spool.c',
  'placing.c',
  'result-folder.c',
  'slam-outcome.c',
  'slam-report.c',
  'slam-results.c',
  dependencies: results_uses,
  gnu_symbol_visibility: 'hidden',
)

results_dep = declare_dependency(link_with: results_library, include_directories: '.', dependencies: results_uses)
