dive_uses = [scan_slam_dep, track_error_dep]
dive_trial_dep = declare_dependency(
  link_with: static_library('dive-trial', 'trial.c', dependencies: dive_uses),
  dependencies: dive_uses,
)

# The benchmark builds this for itself. It is here so that the compiler and the linter check it.
executable('dives', 'dives.c', dependencies: dive_trial_dep)

c_tests += [
  ['scan-slam/factors', [scan_slam_dep, jacobian_check_dep]],
  ['scan-slam/localisation', dive_trial_dep],
  ['scan-slam/slam', dive_trial_dep],
]
