quire_package(avahi avahi-client)
quire_part(discovery . quire_log PkgConfig::avahi)
quire_part(service_browser browser quire_base Cups::Cups PkgConfig::avahi)
