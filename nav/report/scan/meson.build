page_files += ['scan.html', 'scan.js']
