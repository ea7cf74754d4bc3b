quire_package(qrencode libqrencode)
quire_part(station . quire_settings PkgConfig::qrencode)
