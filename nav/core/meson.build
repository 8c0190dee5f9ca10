core_uses = [record_dep, math_dep]

kernel_flags = {'portable': []}
if host_machine.cpu_family() == 'x86_64'
  kernel_flags += {
    'avx2': '-mavx2',
    'avx512': ['-mavx512f', '-mavx512bw', '-mavx512dq', '-mavx512vl', '-mprefer-vector-width=512'],
  }
endif

# Always fully optimised, so that the tests compare the vector code that users run.
kernel_libraries = []
foreach name, flags : kernel_flags
  kernel_libraries += static_library('kernels-' + name, 'kernel-loops.c',
    c_args: ['-DKERNELS=kernels_' + name, flags],
    override_options: 'optimization=3',
    dependencies: core_uses,
    gnu_symbol_visibility: 'hidden',
  )
endforeach

core_library = static_library('core',
  'cholesky.c',
  'even-sample.c',
  'extent.c',
  'fft.c',
  'floats.c',
  'geodesy.c',
  'json-text.c',
  'kernels.c',
  'keyframe.c',
  'local-fit.c',
  'location.c',
  'markup.c',
  'notes.c',
  'output-file.c',
  'ping.c',
  'pose.c',
  'projection.c',
  'record-checks.c',
  'record-queue.c',
  'records.c',
  'scan-beam.c',
  'scratch.c',
  'soundings.c',
  'stage.c',
  'text.c',
  'track.c',
  'utc.c',
  'vehicle-values.c',
  'vehicle.c',
  'video-frame.c',
  'workers.c',
  link_with: kernel_libraries,
  dependencies: [core_uses, dependency('fftw3f'), dependency('proj')],
  gnu_symbol_visibility: 'hidden',
)

core_dep = declare_dependency(link_with: core_library, include_directories: '.', dependencies: core_uses)
