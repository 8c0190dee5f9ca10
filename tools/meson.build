# Relative, so that an installation can be moved.
program_depth = get_option('bindir').split('/').length()
program_to_prefix = '$ORIGIN'
foreach level : range(program_depth)
  program_to_prefix = program_to_prefix / '..'
endforeach

subsea_program = executable('subsea',
  'console.c', 'figure-text.c', 'flags.c', 'jobs.c', 'launch-line.c', 'main.c', 'player.c', 'repeat.c',
  dependencies: [leak_check_dep, plugin_dep, description_dep, json_dep, math_dep, plan_dep, survey_dep],
  install: true,
  install_rpath: ':'.join(program_to_prefix / get_option('libdir'), program_to_prefix / plugin_folder),
)
