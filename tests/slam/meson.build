track_error_dep = declare_dependency(
  link_with: static_library('track-error', 'track-error.c', include_directories: '../support', dependencies: sim_dep),
  include_directories: ['.', '../support'],
  dependencies: sim_dep,
)

trial_uses = [slam_dep, sidescan_dep, track_error_dep]
slam_trial_dep = declare_dependency(
  link_with: static_library('slam-trial', 'trial.c', dependencies: trial_uses),
  dependencies: trial_uses,
)

texture_trial_uses = [texture_dep, support_dep]
texture_trial_dep = declare_dependency(
  link_with: static_library('texture-trial', 'painted-seabeds.c', 'texture-trial.c', dependencies: texture_trial_uses),
  dependencies: texture_trial_uses,
)

# The benchmark builds this for itself. It is here so that the compiler and the linter check it.
executable('surveys', 'surveys.c', dependencies: slam_trial_dep)

c_tests += [
  ['slam/chart', slam_dep],
  ['slam/factors', [slam_dep, jacobian_check_dep]],
  ['slam/hypotheses', slam_dep],
  ['slam/survey', slam_trial_dep],
  ['slam/texture', texture_trial_dep],
  ['slam/texture-survey', [texture_trial_dep, formats_dep, sidescan_dep, sim_dep]],
]
