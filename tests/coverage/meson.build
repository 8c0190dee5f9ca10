c_tests += [['coverage/counts', coverage_dep]]
