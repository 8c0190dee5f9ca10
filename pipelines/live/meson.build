descriptions += ['dive.part', 'record.pipeline', 'replay.pipeline', 'scan-files.part', 'scan-view.pipeline', 'serve.pipeline', 'watch.part']
