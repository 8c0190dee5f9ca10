element_files += files('pulse-compress.c')
element_deps += chirp_dep
