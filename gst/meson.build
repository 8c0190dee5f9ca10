# The library and the command each hold this code, so that none of it is exported.
description_uses = [record_dep, mission_dep, gio_dep, gstreamer_base_dep]
description_library = static_library('description', 'assembly.c', 'description.c', 'routing.c', 'variables.c',
  dependencies: description_uses,
  gnu_symbol_visibility: 'hidden',
)
description_dep = declare_dependency(link_with: description_library, dependencies: description_uses)

application_headers = files('subsea/api.h', 'subsea/boxed.h', 'subsea/pipeline.h', 'subsea/subsea.h')
element_headers = files(
  'subsea/control.h', 'subsea/filter.h', 'subsea/merge.h', 'subsea/processor.h', 'subsea/replay.h',
  'subsea/sink.h', 'subsea/source.h',
)

subsea_library = shared_library('subsea',
  'app-sink.c',
  'app-src.c',
  'batch.c',
  'boxed.c',
  'control.c',
  'filter.c',
  'inbox.c',
  'init.c',
  'merge-pad.c',
  'merge.c',
  'pipeline.c',
  'replay.c',
  'run.c',
  'shared-state.c',
  'sink.c',
  'source.c',
  pipeline_resources,
  dependencies: [description_dep, live_dep, dependency('dl')],
  gnu_symbol_visibility: 'hidden',
  version: meson.project_version(),
  install: true,
)

subsea_dep = declare_dependency(
  link_with: subsea_library,
  include_directories: '.',
  dependencies: [record_dep, gio_dep, gstreamer_base_dep],
)
meson.override_dependency('subsea', subsea_dep)

install_headers(application_headers, element_headers, subdir: 'subsea')

import('pkgconfig').generate(
  name: 'subsea',
  description: 'Underwater sensor data in GStreamer: records, base classes, and pipelines for applications',
  libraries: ['-L${libdir}', '-lsubsea'],
  requires: [gio_dep, gstreamer_base_dep],
)

introspection_dep = dependency('gobject-introspection-1.0', required: get_option('introspection'))
if introspection_dep.found() and not meson.is_cross_build()
  if get_option('b_sanitize').contains('address')
    meson.override_find_program('g-ir-scanner', find_program('../tests/support/scan-with-asan'))
  endif

  gnome.generate_gir(subsea_library,
    sources: [record_headers, 'subsea/boxed.h', 'subsea/pipeline.h', 'pipeline.c'],
    namespace: 'Subsea',
    nsversion: '1.0',
    header: 'subsea/subsea.h',
    export_packages: 'subsea',
    includes: 'Gst-1.0',
    dependencies: [record_dep, gstreamer_dep],
    extra_args: '--quiet',
    install: true,
  )
endif
