page_files += ['frame.html', 'report.css', 'report.js']
