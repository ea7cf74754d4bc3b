quire_package(qpdf libqpdf)

quire_part(pdf_objects . quire_optimize_content PkgConfig::qpdf)
target_compile_definitions(quire_pdf_objects PUBLIC POINTERHOLDER_TRANSITION=4)
