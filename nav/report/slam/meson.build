page_files += ['slam.html', 'slam.css', 'slam.js', 'slam-contacts.js', 'slam-data.js', 'slam-map.js', 'slam-summary.js']
