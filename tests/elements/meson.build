lifecycle_sources = files('examples.c')
if get_option('b_sanitize') == 'thread'
  lifecycle_sources += files('../support/glib-locks.c')
endif

c_tests += [
  ['elements/lifecycle', declare_dependency(sources: lifecycle_sources, dependencies: harness_dep)],
  ['elements/logs', harness_dep],
  ['elements/merge', harness_dep],
  ['elements/stream', harness_dep],
]
