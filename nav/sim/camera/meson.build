sim_files += files('sim-camera.c')
