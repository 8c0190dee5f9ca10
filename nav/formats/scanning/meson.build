# The logs and protocols of scanning sonars.
format_names += ['scan_table']
format_files += files('scan-source.c', 'scan-table.c')
