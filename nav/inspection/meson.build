# What a net-pen inspection leaves in its folder.
inspection_library = static_library('inspection',
  'album.c',
  'inspect-report.c',
  'inspect-results.c',
  'net-coverage.c',
  'net-picture.c',
  'net-surface.c',
  dependencies: results_dep,
  gnu_symbol_visibility: 'hidden',
)

inspection_dep = declare_dependency(link_with: inspection_library, include_directories: '.', dependencies: results_dep)
