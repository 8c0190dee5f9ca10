c_tests += [['formats/cluster/shares', formats_dep]]
