sim_files += files('sim-depth-grid.c', 'sim-multibeam.c')
