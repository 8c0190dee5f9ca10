sim_files += files('sim-scanning.c', 'sim-site.c')
