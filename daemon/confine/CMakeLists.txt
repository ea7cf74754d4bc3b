quire_package(seccomp libseccomp)

quire_part(confine . quire_system)
target_link_libraries(quire_confine PRIVATE PkgConfig::seccomp)
