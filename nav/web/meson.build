web_uses = [core_dep, coverage_dep, json_dep]

web_resources = gnome.compile_resources('web-resources', 'page/resources.xml',
  source_dir: ['page', '../report/common'],
  c_name: 'web',
  extra_args: '--internal',
)

web_library = static_library('web',
  'access.c',
  'board.c',
  'doorway.c',
  'live-contacts.c',
  'live-coverage.c',
  'live-health.c',
  'live-rows.c',
  'live-sweep.c',
  'live-tiles.c',
  'live-track.c',
  'logbook.c',
  'mark-desk.c',
  'mark-feature.c',
  'mark-file.c',
  'message.c',
  'ping-history.c',
  'reply.c',
  'scene.c',
  'viewers.c',
  'web-server.c',
  web_resources,
  dependencies: [web_uses, detect_dep, scanning_dep, dependency('libsoup-3.0', version: '>= 3.2')],
  gnu_symbol_visibility: 'hidden',
)

web_dep = declare_dependency(link_with: web_library, include_directories: '.', dependencies: web_uses)
