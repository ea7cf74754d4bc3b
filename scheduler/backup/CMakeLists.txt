quire_package(archive libarchive)
quire_part(backup . quire_store PkgConfig::archive)
