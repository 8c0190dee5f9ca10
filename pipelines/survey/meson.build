descriptions += ['survey.pipeline']
