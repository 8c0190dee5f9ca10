# From a multibeam's echoes to clean soundings.
multibeam_library = static_library('multibeam',
  'beam-detect.c',
  'sounding-datum.c',
  'spike-filter.c',
  'tide.c',
  dependencies: formats_dep,
  gnu_symbol_visibility: 'hidden',
)

multibeam_dep = declare_dependency(link_with: multibeam_library, include_directories: '.', dependencies: formats_dep)
