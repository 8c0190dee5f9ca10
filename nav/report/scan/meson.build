page_files += []
