# Each folder adds rows of [name, dependencies] to c_tests. The test "core/text" is built from core/text-test.c.
c_tests = []

subdir('support')
subdir('core')
subdir('formats')
subdir('protocols')
subdir('mission')
subdir('live')
subdir('raster')
subdir('report')
subdir('filter')
subdir('graph')
subdir('sidescan')
subdir('detect')
subdir('slam')
subdir('results')
subdir('sim')
subdir('web')
subdir('chirp')
subdir('submaps')
subdir('scanning')
subdir('scan-slam')
subdir('vision')
subdir('inspection')
subdir('coverage')
subdir('survey')
subdir('fuzz')
subdir('elements')
subdir('embed')

test_environment = environment({
  'G_TEST_SRCDIR': meson.current_source_dir(),
  'G_TEST_BUILDDIR': meson.current_build_dir(),
  'G_SLICE': 'always-malloc',
  'GST_REGISTRY': meson.project_build_root() / 'registry.bin',
  'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1',
})

test_arguments = ['--tap', '--seed=R02S0123456789abcdef0123456789abcdef']

foreach row : c_tests
  program = executable(row[0].replace('/', '-'), row[0] + '-test.c', dependencies: [support_dep, leak_check_dep, row[1]])
  suite = row[0].contains('element') or row[0].startswith('embed/') ? 'gstreamer' : 'nav'
  test(row[0], program, suite: suite, protocol: 'tap', args: test_arguments, env: test_environment, timeout: 600)
endforeach
