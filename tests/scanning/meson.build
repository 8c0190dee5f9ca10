c_tests += [
  ['scanning/mapping', scanning_dep],
  ['scanning/octree', scanning_dep],
]

executable('octree-rays', files('../bench/octree-rays.c'), dependencies: scanning_dep)
