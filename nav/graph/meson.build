graph_uses = [core_dep, gio_dep, cc.find_library('camd', has_headers: 'suitesparse/camd.h')]

graph_library = static_library('graph',
  'batch.c',
  'chordal.c',
  'clique-tree.c',
  'clique.c',
  'covariance.c',
  'front.c',
  'g2o-read.c',
  'g2o-write.c',
  'graph.c',
  'incremental.c',
  'noise.c',
  'optimize-source.c',
  'optimize.c',
  'ordering.c',
  'outliers.c',
  'pose-factors.c',
  'pose-graph.c',
  'prediction.c',
  'surprise.c',
  'term.c',
  'variable.c',
  dependencies: graph_uses,
  gnu_symbol_visibility: 'hidden',
)

graph_dep = declare_dependency(link_with: graph_library, include_directories: '.', dependencies: graph_uses)
