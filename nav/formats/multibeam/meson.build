# Multibeam formats.
format_names += ['kongsberg_all', 'kongsberg_kmall', 'gsf', 'soundings_table']
format_files += files(
  'datagrams.c',
  'gsf.c',
  'kongsberg-all-echoes.c',
  'kongsberg-all-soundings.c',
  'kongsberg-all.c',
  'kongsberg-kmall.c',
  'multibeam-source.c',
  'soundings-table.c',
  'vessel.c',
)
