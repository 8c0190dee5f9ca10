page_files += ['nav.html', 'nav.js']
