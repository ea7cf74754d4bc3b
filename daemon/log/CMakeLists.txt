quire_package(systemd libsystemd)
quire_part(log . quire_ticket PkgConfig::systemd)
