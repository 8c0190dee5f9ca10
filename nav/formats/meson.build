# Each folder adds its sources, the libraries that they need, and the NAME of each `const Format NAME_format`.
format_files = []
format_deps = []
format_names = ['xtf']
format_folders = ['sidescan', 'robot', 'multibeam', 'scanning', 'cluster']

foreach folder : format_folders
  subdir(folder)
endforeach

format_names += [
  'omniscan', 'waterlinked_json', 'waterlinked_serial', 'pd0', 'pd6', 'nmea_fix', 'nmea_attitude', 'nmea_depth',
  'nmea_sounder', 'mavlink_imu', 'mavlink_attitude', 'mavlink_depth', 'mavlink_fix',
]
# These come last, since they also go by the name of a file.
format_names += ['imu_log', 'dvl_log', 'depth_log', 'attitude_log', 'fix_log', 'sounder_log']

format_calls = []
foreach name : format_names
  format_calls += 'CALL (@0@)'.format(name)
endforeach
format_list = configure_file(output: 'format-list.h', configuration: {'FOR_EACH_FORMAT(CALL)': ' '.join(format_calls)})
format_includes = [include_directories('.', format_folders), protocol_includes]

formats_library = static_library('formats',
  'altitude-reader.c',
  'attitude-log.c',
  'decompressor.c',
  'depth-log.c',
  'dvl-log.c',
  'file-reading.c',
  'file-source.c',
  'fix-log.c',
  'fix-source.c',
  'formats.c',
  'frame-finder.c',
  'frame-tally.c',
  'imu-log.c',
  'input-file.c',
  'input-format.c',
  'line-reader.c',
  'log-parser.c',
  'parser.c',
  'ping-clock.c',
  'port-order.c',
  'record-order.c',
  'row-order.c',
  'sensor-log.c',
  'sensor-settings.c',
  'shares.c',
  'sonar-source.c',
  'sounder-log.c',
  'table-cell.c',
  'table-columns.c',
  'table-doubts.c',
  'table-file.c',
  'table-header.c',
  'table-rows.c',
  'table-time.c',
  'table.c',
  'track-reader.c',
  'track-sink.c',
  'track-syntax.c',
  'track-writer.c',
  'unpacked-copy.c',
  'xtf-channels.c',
  'xtf-pings.c',
  'xtf-samples.c',
  'xtf-weight.c',
  'xtf-writer.c',
  'xtf.c',
  format_list,
  format_files,
  protocol_files,
  include_directories: format_includes,
  dependencies: [core_dep, json_dep, format_deps],
  gnu_symbol_visibility: 'hidden',
)

formats_dep = declare_dependency(link_with: formats_library, include_directories: format_includes,
  dependencies: core_dep)
