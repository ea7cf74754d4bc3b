find_library(GHOSTSCRIPT gs REQUIRED)
quire_package(qpdf libqpdf)
quire_package(lcms lcms2)

# The one program that links Ghostscript, which is under the AGPL.
quire_part(ghostscript . quire_raster quire_pdf_objects quire_flatten quire_postscript quire_pjl PkgConfig::qpdf PkgConfig::lcms ${GHOSTSCRIPT})
quire_program(quire-ghostscript . libexec/quire quire_ghostscript)
target_compile_definitions(quire_ghostscript PRIVATE POINTERHOLDER_TRANSITION=4)
