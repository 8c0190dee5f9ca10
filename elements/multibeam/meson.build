element_files += files('beam-detect.c', 'multibeam-src.c', 'sounding-filter.c')
element_deps += multibeam_dep
