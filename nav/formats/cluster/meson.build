format_names += ['partial']
format_files += files('partial-writer.c', 'partial.c')
format_deps += dependency('libdeflate')

if get_option('fuzzer')
  format_deps += declare_dependency(compile_args: '-DFUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION')
endif
