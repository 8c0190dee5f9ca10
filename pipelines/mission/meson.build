descriptions += ['convert.pipeline', 'everything.part', 'recorded-logs.part', 'recordings.part']
