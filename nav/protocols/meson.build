# The protocols are formats, and the list of formats names them, so the two folders make one library.
protocol_includes = include_directories('.')
protocol_files = files(
  'device-parser.c',
  'mavlink-frame.c',
  'mavlink-writer.c',
  'mavlink.c',
  'nmea-writer.c',
  'nmea.c',
  'omniscan.c',
  'pd0.c',
  'pd6.c',
  'ping-frame.c',
  'ping-pairer.c',
  'protocol.c',
  'sentence.c',
  'teledyne.c',
  'waterlinked-json.c',
  'waterlinked-serial.c',
  'waterlinked.c',
)
