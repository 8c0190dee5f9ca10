<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/subsea/cluster">
    <file>slurm-task.sh</file>
  </gresource>
</gresources>
