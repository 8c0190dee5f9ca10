page_files += ['lake.html', 'lake.css', 'lake.js']
