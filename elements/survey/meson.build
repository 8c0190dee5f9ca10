element_files += files('bottom-edit.c', 'survey-sink.c')
element_deps += survey_dep
