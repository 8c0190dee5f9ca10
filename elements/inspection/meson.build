element_deps += inspection_dep

element_files += files('inspect-sink.c')
