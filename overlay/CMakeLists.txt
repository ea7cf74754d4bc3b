quire_package(pangocairo pangocairo fontconfig glib-2.0>=2.68)
quire_package(pictures libjpeg libpng libexif libqrencode)

find_library(ZINT zint REQUIRED)

quire_part(draw draw quire_policy quire_system PkgConfig::pangocairo PkgConfig::pictures ${ZINT})
quire_part(marks marks quire_draw quire_ticket)
quire_subfolders()
