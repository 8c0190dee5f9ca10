# The makers' own side-scan formats.
