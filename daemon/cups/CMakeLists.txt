quire_part(cups . quire_request quire_printers)
# Debian's AppArmor profile lets cupsd run filters from this folder, and from no other.
quire_program(quire-cups . lib/cups/filter quire_cups)

file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
file(CREATE_LINK ../lib/cups/filter/quire-cups ${PROJECT_BINARY_DIR}/bin/quire-cups SYMBOLIC)
install(FILES ${PROJECT_BINARY_DIR}/bin/quire-cups DESTINATION bin)
