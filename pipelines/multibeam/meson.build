descriptions += ['multibeam-files.part', 'soundings.part']
