page_files += ['bathy.html', 'bathy.css', 'bathy.js']
