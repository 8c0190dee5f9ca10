texture_uses = [detect_dep, graph_dep]

texture_library = static_library('texture',
  'alignment.c',
  'chip-cutter.c',
  'chip-layers.c',
  'correlation.c',
  'matcher.c',
  'peak.c',
  'sheet.c',
  'texture.c',
  dependencies: texture_uses,
  gnu_symbol_visibility: 'hidden',
)

texture_dep = declare_dependency(link_with: texture_library, include_directories: '.', dependencies: texture_uses)
