quire_subfolders()
