element_deps += [visual_slam_dep, gstreamer_video_dep]

element_files += files(
  'keyframe-features.c',
  'underwater-enhance.c',
  'video-src.c',
  'visual-slam.c',
)
element_sources += files('frame-filter.c', 'video-reader.c')
