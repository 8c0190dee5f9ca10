sim_files += files('sim-scanning.c')
