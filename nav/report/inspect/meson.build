page_files += ['inspect.html', 'inspect.css', 'inspect.js']
