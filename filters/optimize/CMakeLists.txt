find_package(Boost 1.81 CONFIG REQUIRED)
quire_package(qpdf libqpdf)
quire_package(libdeflate libdeflate)

quire_part(optimize_content content quire_policy Boost::headers)
quire_part(optimize_document document quire_pdf_objects quire_optimize_content quire_system PkgConfig::qpdf PkgConfig::libdeflate)
target_compile_definitions(quire_optimize_document PUBLIC POINTERHOLDER_TRANSITION=4)
quire_part(optimize . quire_optimize_document quire_io quire_pcl_xl)
quire_program(quire-optimize . libexec/quire quire_optimize)
