element_files += files('lake-sink.c', 'sounder-src.c')
element_deps += lake_dep
