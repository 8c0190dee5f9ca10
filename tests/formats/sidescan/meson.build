c_tests += [['formats/sidescan/jsf', formats_dep]]
