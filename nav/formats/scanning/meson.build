# The logs and protocols of scanning sonars. A Ping Viewer log would also pass for a Ping360's capture.
format_names += ['ping_viewer', 'ping360', 'tritech', 'scan_table']
format_files += files('ping-viewer.c', 'ping360.c', 'scan-layout.c', 'scan-source.c', 'scan-table.c', 'tritech.c')
