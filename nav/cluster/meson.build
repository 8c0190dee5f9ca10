cluster_library = static_library('cluster',
  'job-folder.c',
  'job.c',
  'local-runner.c',
  'partial-source.c',
  'slurm-runner.c',
  gnome.compile_resources('cluster-resources', 'resources.xml', c_name: 'cluster', extra_args: '--internal'),
  dependencies: [formats_dep, raster_dep, gio_dep, json_dep],
  gnu_symbol_visibility: 'hidden',
)

cluster_dep = declare_dependency(link_with: cluster_library, include_directories: '.',
  dependencies: [formats_dep, gio_dep],
)
