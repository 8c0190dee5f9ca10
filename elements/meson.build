# Each folder adds its elements, one file each, and any other sources and dependencies that they need.
element_files = []
element_sources = files('common/element.c', 'common/property.c')
element_deps = [subsea_dep, formats_dep]

subdir('sidescan')
subdir('maps')
subdir('logs')
subdir('filter')
subdir('graph')
subdir('sim')
subdir('detect')
subdir('slam')
subdir('live')
subdir('mission')
subdir('web')
subdir('chirp')
subdir('multibeam')
subdir('submaps')
subdir('scanning')
subdir('scan-slam')
subdir('vision')
subdir('inspection')
subdir('coverage')
subdir('survey')
subdir('lake')
subdir('cluster')

element_calls = []
foreach file : element_files
  element_calls += 'CALL (@0@)'.format(fs.stem(file).underscorify())
endforeach
element_list = configure_file(
  output: 'element-list.h',
  configuration: {'FOR_EACH_ELEMENT(CALL)': ' '.join(element_calls)},
)

plugin_folder = get_option('libdir') / 'gstreamer-1.0'

plugin_library = shared_library('gstsubsea', 'plugin.c', element_list, element_files, element_sources,
  include_directories: 'common',
  dependencies: element_deps,
  gnu_symbol_visibility: 'hidden',
  install: true,
  install_dir: plugin_folder,
  install_rpath: '$ORIGIN/..' + (get_option('prefix') == '/usr/local' ? ':' + get_option('prefix') / get_option('libdir') : ''),
)

# A program that links this registers the plugin itself, and so needs no GST_PLUGIN_PATH.
plugin_dep = declare_dependency(link_with: plugin_library, dependencies: subsea_dep)

executable('element-reference', 'reference.c', dependencies: plugin_dep)
