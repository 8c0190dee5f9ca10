descriptions += ['searched.part', 'slam.pipeline']
