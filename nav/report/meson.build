report_uses = [core_dep, gio_dep, json_dep]

# Each page has a folder, which lists its files.
page_rows = []
foreach folder : ['common', 'nav', 'slam', 'bathy', 'lake', 'scan', 'inspect', 'survey']
  page_files = []
  subdir(folder)
  foreach name : page_files
    page_rows += '<file alias="@0@">@1@</file>'.format(name, folder / name)
  endforeach
endforeach

report_list = configure_file(
  input: 'resources.xml.in',
  output: 'resources.xml',
  configuration: {'FILES': '\n    '.join(page_rows)},
)

report_resources = gnome.compile_resources('report-resources', report_list,
  c_name: 'report',
  extra_args: '--internal',
)

report_library = static_library('report',
  'nav-report.c',
  'report-map.c',
  'report.c',
  report_resources,
  dependencies: report_uses,
  gnu_symbol_visibility: 'hidden',
)

report_dep = declare_dependency(link_with: report_library, include_directories: '.', dependencies: report_uses)
