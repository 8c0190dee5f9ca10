element_deps += [scan_slam_dep, scan_results_dep]

element_files += files('particle-filter.c', 'scan-sink.c', 'scan-slam.c')
