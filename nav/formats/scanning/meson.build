# The logs and protocols of scanning sonars.
