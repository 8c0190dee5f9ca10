# The makers' own side-scan formats.
format_names += ['sl2', 'sl3', 'humminbird', 'jsf', 'svlog', 'dvs']
format_files += files(
  'beam-list.c',
  'dvs.c',
  'humminbird-files.c',
  'humminbird-son.c',
  'humminbird.c',
  'jsf-sensors.c',
  'jsf.c',
  'latest-readings.c',
  'lowrance.c',
  'sonar-file.c',
  'svlog.c',
)
