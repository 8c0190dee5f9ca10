sim_files += files('sim-camera.c', 'sim-net.c', 'sim-pen.c')
