quire_package(qpdf libqpdf)

quire_part(guard . quire_pcl_xl PkgConfig::qpdf)
quire_program(quire-guard . libexec/quire quire_guard)
target_compile_definitions(quire_guard PRIVATE POINTERHOLDER_TRANSITION=4)
