page_files += [
  'frame.html',
  'report.css',
  'report.js',
  'report-map.css',
  'report-map.js',
  'report-map-controls.js',
  'report-words.js',
]
