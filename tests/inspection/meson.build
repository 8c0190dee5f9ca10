c_tests += [['inspection/coverage', [inspection_dep, sim_dep]]]
