# The catalogues in po/ are built into the programs. The daemon needs several languages at once, whatever
# locales the machine has, and a confined filter needs no further files.
find_program(MSGFMT msgfmt REQUIRED)
file(GLOB catalogues CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/po/*.po)
set(table ${CMAKE_CURRENT_BINARY_DIR}/catalogues.inc)
add_custom_command(OUTPUT ${table} DEPENDS ${catalogues} ${PROJECT_SOURCE_DIR}/po/embed.cmake VERBATIM
                   COMMAND ${CMAKE_COMMAND} -DMSGFMT=${MSGFMT} -DOUTPUT=${table} -P ${PROJECT_SOURCE_DIR}/po/embed.cmake)
quire_part(language . quire_base)
target_sources(quire_language PRIVATE ${table})
target_include_directories(quire_language PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
