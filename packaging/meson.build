install_data('subsea.bash', rename: 'subsea', install_dir: get_option('datadir') / 'bash-completion' / 'completions')
install_subdir('../docs', strip_directory: true, install_dir: get_option('datadir') / 'doc' / 'subsea')

if not meson.is_cross_build()
  custom_target('man-page',
    input: 'man-page.py',
    output: 'subsea.1',
    command: [find_program('python3'), '@INPUT@', subsea_program],
    capture: true,
    install: true,
    install_dir: get_option('mandir') / 'man1',
  )
endif

# GStreamer does not look under the default prefix, so its own folder gets a link to the plugin.
if get_option('prefix') == '/usr/local' and not meson.is_cross_build() and not meson.is_subproject()
  install_symlink('libgstsubsea.so',
    pointing_to: get_option('prefix') / plugin_folder / 'libgstsubsea.so',
    install_dir: gstreamer_dep.get_variable('pluginsdir'),
  )
endif
