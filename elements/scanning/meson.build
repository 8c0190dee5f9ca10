element_deps += scanning_dep

element_files += files('octree-mapper.c', 'scan-detect.c', 'scan-src.c', 'scan-view-sink.c', 'scan-view.c')
