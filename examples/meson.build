# Built with the tests, so that the compiler's and the linter's checks reach them.
executable('track', 'track.c', dependencies: [leak_check_dep, subsea_dep])
shared_module('gstpingskip', 'ping-skip.c', dependencies: subsea_dep)
