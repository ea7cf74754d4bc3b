find_package(OpenSSL 3 REQUIRED GLOBAL)
quire_package(sqlite sqlite3)
quire_part(state . quire_system OpenSSL::Crypto PkgConfig::sqlite)
