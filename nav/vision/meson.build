vision_uses = [core_dep]

# Always fully optimised: its loops over pixels and descriptors are written for the compiler to vectorise.
vision_library = static_library('vision',
  'clahe.c',
  'homography.c',
  'keyframe-features.c',
  'matching.c',
  'sift.c',
  dependencies: [vision_uses, raster_dep, cc.find_library('vl', has_headers: 'vl/sift.h')],
  override_options: 'optimization=3',
  gnu_symbol_visibility: 'hidden',
)

vision_dep = declare_dependency(link_with: vision_library, include_directories: '.', dependencies: vision_uses)
