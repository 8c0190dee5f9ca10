# Scanning sonars: echoes, the occupancy octree and its files, and the polar picture.
scanning_dep = declare_dependency(include_directories: '.', dependencies: raster_dep)
