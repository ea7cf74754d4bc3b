quire_package(qpdf libqpdf)
quire_package(jpeg libjpeg)

quire_part(flatten . quire_pdf_objects quire_optimize_content quire_pcl_xl PkgConfig::qpdf PkgConfig::jpeg)
target_compile_definitions(quire_flatten PUBLIC POINTERHOLDER_TRANSITION=4)
