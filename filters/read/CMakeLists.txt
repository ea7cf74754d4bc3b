quire_package(uchardet uchardet)

quire_part(read . quire_merge PkgConfig::uchardet)
