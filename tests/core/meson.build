c_tests += [
  ['core/basics', core_dep],
  ['core/even-sample', core_dep],
  ['core/fft', core_dep],
  ['core/geometry', core_dep],
  ['core/kernels', core_dep],
  ['core/plane-fit', core_dep],
  ['core/vehicle', core_dep],
]
