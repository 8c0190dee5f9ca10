chirp_library = static_library('chirp', 'matched-filter.c', 'pulse-compressor.c',
  dependencies: core_dep,
  gnu_symbol_visibility: 'hidden',
)

chirp_dep = declare_dependency(link_with: chirp_library, include_directories: '.', dependencies: core_dep)
