# Each folder is a library that sees only its own headers and those of its dependencies, so an include that points
# the wrong way does not compile.
record_dep = declare_dependency(include_directories: include_directories('include'), dependencies: glib_dep)
record_headers = files(
  'include/subsea/records/base.h',
  'include/subsea/records/cameras.h',
  'include/subsea/records/estimates.h',
  'include/subsea/records/health.h',
  'include/subsea/records/landmarks.h',
  'include/subsea/records/maps.h',
  'include/subsea/records/multibeam.h',
  'include/subsea/records/navigation.h',
  'include/subsea/records/scanning.h',
  'include/subsea/records/sidescan.h',
  'include/subsea/records/submaps.h',
)
install_headers('include/subsea/record.h', subdir: 'subsea')
install_headers(record_headers, subdir: 'subsea/records')

subdir('core')
subdir('protocols')
subdir('formats')
subdir('mission')
subdir('live')
subdir('raster')
subdir('report')
subdir('filter')
subdir('graph')
subdir('drift')
subdir('chirp')
subdir('sidescan')
subdir('detect')
subdir('slam')
subdir('results')
subdir('multibeam')
subdir('submaps')
subdir('bathy')
subdir('scanning')
subdir('scan-slam')
subdir('scan-results')
subdir('vision')
subdir('visual-slam')
subdir('inspection')
subdir('coverage')
subdir('lake')
subdir('survey')
subdir('cluster')
subdir('sim')
subdir('web')
