pen_trial_uses = [filter_dep, inspection_dep, sim_dep, visual_slam_dep]
pen_trial_dep = declare_dependency(
  link_with: static_library('pen-trial', 'trial.c', dependencies: pen_trial_uses),
  dependencies: pen_trial_uses,
)

# For the benchmark.
executable('pens', 'pens.c', dependencies: pen_trial_dep)

c_tests += [
  ['vision/geometry', [visual_slam_dep, jacobian_check_dep, sim_dep]],
  ['vision/inspection', pen_trial_dep],
  ['vision/loops', pen_trial_dep],
  ['vision/pictures', [visual_slam_dep, mission_dep]],
]
