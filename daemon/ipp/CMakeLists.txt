find_package(ZLIB REQUIRED GLOBAL)
quire_part(ipp_server . quire_service quire_ipp ZLIB::ZLIB)
target_compile_definitions(quire_ipp_server PRIVATE QUIRE_VERSION="${PROJECT_VERSION}")
