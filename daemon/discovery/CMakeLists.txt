quire_package(avahi avahi-client)
quire_part(discovery . quire_log PkgConfig::avahi)
