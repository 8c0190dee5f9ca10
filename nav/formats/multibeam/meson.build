# Multibeam formats.
