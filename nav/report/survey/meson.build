page_files += [
  'sheets.css',
  'sheets.html',
  'sheets.js',
  'survey.css',
  'survey.html',
  'survey.js',
  'survey-data.js',
  'survey-editor.js',
  'survey-summary.js',
  'survey-waterfall.js',
]
