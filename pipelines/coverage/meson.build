descriptions += ['coverage.pipeline']
