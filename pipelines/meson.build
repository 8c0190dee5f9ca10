# Each folder adds its descriptions. NAME.pipeline is the command NAME, and NAME.part is for others to include.
pipeline_files = []

foreach folder : [
  'sidescan', 'filter', 'graph', 'detect', 'slam', 'coverage', 'multibeam', 'scanning', 'vision', 'survey', 'cluster',
  'live', 'mission', 'web',
]
  descriptions = []
  subdir(folder)
  foreach name : descriptions
    pipeline_files += folder / name
  endforeach
endforeach

resource_rows = []
foreach path : pipeline_files
  resource_rows += '<file alias="@0@">@1@</file>'.format(fs.name(path), path)
endforeach

pipeline_resources = gnome.compile_resources('pipeline-resources',
  configure_file(
    input: 'resources.xml.in',
    output: 'resources.xml',
    configuration: {'FILES': '\n    '.join(resource_rows)},
  ),
)

install_data(pipeline_files, install_dir: get_option('datadir') / 'subsea' / 'pipelines')
