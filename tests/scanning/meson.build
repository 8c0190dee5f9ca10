c_tests += [
  ['scanning/mapping', scanning_dep],
  ['scanning/octree', scanning_dep],
]

# The benchmark builds this for itself. It is here so that the compiler and the linter check it.
executable('octree-rays', files('../bench/octree-rays.c'), dependencies: scanning_dep)
