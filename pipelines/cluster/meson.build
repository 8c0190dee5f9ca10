descriptions += ['merge.pipeline']
