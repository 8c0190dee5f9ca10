# Each payload but the side-scan sonar has a folder.
sim_files = []
sim_folders = ['multibeam', 'scanning', 'camera']
foreach folder : sim_folders
  subdir(folder)
endforeach
sim_includes = include_directories('.', sim_folders)

sim_library = static_library('sim',
  'sim-drift.c',
  'sim-motion.c',
  'sim-objects.c',
  'sim-options.c',
  'sim-payload.c',
  'sim-route.c',
  'sim-seabed.c',
  'sim-sensors.c',
  'sim-sonar.c',
  'sim-source.c',
  'sim-survey.c',
  'sim-truth.c',
  'sim-vehicle.c',
  sim_files,
  include_directories: sim_includes,
  dependencies: [core_dep, raster_dep],
  gnu_symbol_visibility: 'hidden',
)

sim_dep = declare_dependency(link_with: sim_library, include_directories: sim_includes, dependencies: core_dep)
