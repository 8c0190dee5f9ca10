project('subsea', 'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: ['c_std=c11', 'warning_level=2', 'buildtype=release', 'b_ndebug=false'],
)

cc = meson.get_compiler('c')

add_project_arguments(
  '-D_GNU_SOURCE', '-DG_LOG_DOMAIN="subsea"', '-DSUBSEA_VERSION="@0@"'.format(meson.project_version()),
  # No fused multiply-add, so that every machine and every kernel rounds alike. The other two only let loops
  # vectorise; they change no result.
  '-ffp-contract=off', '-fno-math-errno', '-fno-trapping-math',
  # Records of several kinds are read through the start that they share.
  '-fno-strict-aliasing',
  '-Wshadow', '-Wmissing-prototypes', '-Wformat-security', '-Wvla',
  '-Wno-unused-parameter', '-Wno-missing-field-initializers',
  language: 'c',
)

# GCC 12 for ARM64 crashes when it vectorises some loops that keep a running fmax or fmin.
if host_machine.cpu_family() == 'aarch64' and cc.get_id() == 'gcc' and cc.version().version_compare('< 13')
  add_project_arguments('-fno-builtin-fmax', '-fno-builtin-fmin', language: 'c')
endif

math_dep = cc.find_library('m')
glib_dep = dependency('glib-2.0', version: '>= 2.74')
gio_dep = dependency('gio-unix-2.0')
json_dep = dependency('json-glib-1.0')
gstreamer_dep = dependency('gstreamer-1.0', version: '>= 1.22')
gstreamer_base_dep = dependency('gstreamer-base-1.0')
gstreamer_video_dep = dependency('gstreamer-video-1.0')

# Every program that loads GStreamer needs this under AddressSanitizer.
leak_check_dep = declare_dependency()
if get_option('b_sanitize').contains('address')
  leak_check_dep = declare_dependency(link_whole: static_library('quark-tables', 'tests/support/quark-tables.c'))
endif

fs = import('fs')
gnome = import('gnome')

subdir('nav')
subdir('pipelines')
subdir('gst')
subdir('elements')
subdir('tools')
subdir('packaging')

if get_option('tests') and not meson.is_subproject()
  subdir('examples')
  subdir('tests')
endif
