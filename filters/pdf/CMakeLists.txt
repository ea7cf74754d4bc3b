quire_package(qpdf libqpdf)
quire_package(deflate libdeflate zlib)

quire_part(pdf . quire_pdf_objects quire_sheet quire_splice quire_optimize_content PkgConfig::qpdf PkgConfig::deflate)
target_compile_definitions(quire_pdf PUBLIC POINTERHOLDER_TRANSITION=4)
