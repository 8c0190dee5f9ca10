# A survey's corrections, and the package that it is delivered as.
survey_uses = [coverage_dep, lake_dep, mission_dep, raster_dep, results_dep]

survey_library = static_library('survey',
  'bottom-edit.c',
  'bottom-picture.c',
  'depth-map.c',
  'edits-file.c',
  'edits.c',
  'line-mosaics.c',
  'probes.c',
  'review-finish.c',
  'review.c',
  'run-inputs.c',
  'run-record.c',
  'section-file.c',
  'sightings.c',
  'survey-report.c',
  'survey-results.c',
  'survey-times.c',
  dependencies: survey_uses,
  gnu_symbol_visibility: 'hidden',
)

survey_dep = declare_dependency(link_with: survey_library, include_directories: '.', dependencies: survey_uses)
