descriptions += ['bathy.pipeline', 'multibeam-files.part', 'soundings.part']
