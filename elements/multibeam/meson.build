element_files += files('bathy-sink.c', 'beam-detect.c', 'multibeam-src.c', 'sounding-filter.c')
element_deps += [bathy_dep, multibeam_dep]
