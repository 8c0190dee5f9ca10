element_deps += submaps_dep

element_files += files('submap-builder.c', 'submap-slam.c')
