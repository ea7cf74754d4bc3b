quire_package(toml tomlplusplus)

quire_part(reader reader quire_system)
target_link_libraries(quire_reader PRIVATE PkgConfig::toml)
quire_package(expat expat)
quire_part(settings settings quire_reader quire_language quire_policy quire_url PkgConfig::expat)

configure_file(quirks.toml ${PROJECT_BINARY_DIR}/share/quire/quirks.toml COPYONLY)
install(FILES quirks.toml DESTINATION share/quire)
