descriptions += ['camera.part', 'inspect.pipeline']
