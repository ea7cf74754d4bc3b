quire_package(uchardet uchardet)

quire_part(read . quire_pdf PkgConfig::uchardet)
