quire_package(decoders libtiff-4 libwebp libwebpdemux libheif libexif libdeflate)

# These libraries take long to load, so they are kept out of quire-compose.
quire_part(pictures . quire_io PkgConfig::decoders)
quire_program(quire-pictures . libexec/quire quire_pictures)
