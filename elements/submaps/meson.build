element_deps += [multibeam_dep, submaps_dep]

element_files += files('submap-builder.c', 'submap-slam.c')
