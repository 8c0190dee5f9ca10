descriptions += ['bathy.pipeline', 'lake.part', 'multibeam-files.part', 'soundings.part', 'swaths.part']
