format_files += files(
  'census.c',
  'device-log.c',
  'gpx.c',
  'imc-frame.c',
  'imc-names.c',
  'imc-navigation.c',
  'imc-pings.c',
  'imc.c',
  'log-track.c',
  'mcap-chunk.c',
  'mcap-scanner.c',
  'robot-log.c',
  'ros-bag.c',
  'ros-mcap.c',
  'ros-readings.c',
  'ros-sqlite.c',
  'ros1-bag.c',
  'topic-choice.c',
  'unpack.c',
)
format_deps += [
  meson.get_compiler('c').find_library('bz2', has_headers: 'bzlib.h'),
  dependency('libdeflate'), dependency('liblz4'), dependency('libzstd'), dependency('sqlite3'), dependency('zlib'),
]

format_names += ['imc_sonar']
foreach container : ['imc', 'ros1_bag', 'ros_mcap', 'ros_sqlite']
  foreach part : ['track', 'imu', 'attitude', 'dvl', 'depth', 'fix']
    format_names += container + '_' + part
  endforeach
endforeach
format_names += ['gpx', 'mavlink_log', 'nmea_log']
