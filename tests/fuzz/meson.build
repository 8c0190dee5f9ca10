fuzz_uses = [description_dep, graph_dep, live_dep, mission_dep, multibeam_dep, scanning_dep, slam_dep, subsea_dep,
  survey_dep]
fuzz_targets_dep = declare_dependency(
  link_with: static_library('fuzz-targets', 'file-readers.c', 'targets.c', dependencies: fuzz_uses),
  dependencies: fuzz_uses,
)

c_tests += [['fuzz/findings', fuzz_targets_dep]]
executable('device-seeds', 'device-seeds.c', dependencies: [formats_dep, sim_dep])

# Without libFuzzer it is only compiled, so that the compiler and the linter check it.
if get_option('fuzzer')
  executable('fuzzer', 'fuzzer.c', dependencies: fuzz_targets_dep, link_args: '-fsanitize=fuzzer')
else
  static_library('fuzzer', 'fuzzer.c', dependencies: glib_dep)
endif
