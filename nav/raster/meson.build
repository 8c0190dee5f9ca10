# Debian's libgeotiff has no pkg-config file.
geotiff_dep = cc.find_library('geotiff', has_headers: 'geotiff/xtiffio.h')

raster_library = static_library('raster',
  'canvas.c',
  'database.c',
  'deflater.c',
  'distances.c',
  'float-raster.c',
  'greys.c',
  'jpeg-reader.c',
  'jpeg-writer.c',
  'label.c',
  'mosaic-kmz.c',
  'mosaic-mbtiles.c',
  'mosaic-png.c',
  'mosaic-writer.c',
  'mosaic.c',
  'palette.c',
  'png-writer.c',
  'pyramid.c',
  'tiff-file.c',
  'tile-cache.c',
  'tile-tree.c',
  'tiling.c',
  'tone.c',
  dependencies: [
    core_dep, geotiff_dep, dependency('libtiff-4', version: '>= 4.5'), dependency('libisal'), dependency('libpng'),
    dependency('libjpeg'), dependency('minizip'), dependency('sqlite3'),
  ],
  gnu_symbol_visibility: 'hidden',
)

raster_dep = declare_dependency(link_with: raster_library, include_directories: '.', dependencies: core_dep)
