element_deps += coverage_dep

element_files += files('coverage-sink.c')
