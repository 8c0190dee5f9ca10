sim_files += files('sim-multibeam.c')
