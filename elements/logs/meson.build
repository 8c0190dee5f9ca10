element_files += files(
  'attitude-src.c',
  'depth-src.c',
  'dvl-src.c',
  'fix-src.c',
  'imu-src.c',
  'log-src.c',
  'nav-report-sink.c',
  'sensor-merge.c',
  'track-sink.c',
)
element_deps += report_dep
