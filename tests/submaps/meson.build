dive_uses = [submaps_dep, track_error_dep]
dive_dep = declare_dependency(
  link_with: static_library('dive', 'dive.c', dependencies: dive_uses),
  dependencies: dive_uses,
)

# For tests/bench/bathy_bench.py.
executable('dives', 'dives.c', dependencies: dive_dep)
executable('pairs', 'pairs.c', dependencies: dive_dep)

c_tests += [
  ['submaps/dive', dive_dep],
  ['submaps/registration', [submaps_dep, sim_dep, jacobian_check_dep]],
]
