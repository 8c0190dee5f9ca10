c_tests += [['chirp/pulse-compressor', chirp_dep]]
