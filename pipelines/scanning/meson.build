descriptions += ['scan.pipeline']
