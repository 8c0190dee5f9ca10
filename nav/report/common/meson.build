page_files += [
  'frame.html',
  'report.css',
  'report.js',
  'report-basics.js',
  'report-map.css',
  'report-map.js',
  'report-map-controls.js',
  'report-ramp.css',
  'report-ramp.js',
  'report-words.js',
]
