# The logs of robots, and tracks from other programs.
