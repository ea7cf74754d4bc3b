find_program(SCDOC scdoc REQUIRED)

# quire_manual(NAME.SECTION [PROGRAM]) builds a manual page, with the commands and options of PROGRAM --help.
function(quire_manual page)
  string(REGEX MATCH "[0-9]$" section ${page})
  set(output ${PROJECT_BINARY_DIR}/share/man/man${section}/${page})
  set(source ${CMAKE_CURRENT_SOURCE_DIR}/man/${page}.scd)
  set(script ${CMAKE_CURRENT_SOURCE_DIR}/man/build)
  add_custom_command(OUTPUT ${output} DEPENDS ${source} ${script} ${ARGN} VERBATIM
                     COMMAND ${script} ${SCDOC} ${source} ${output} $<$<BOOL:${ARGN}>:$<TARGET_FILE:${ARGN}>>
                     COMMAND_EXPAND_LISTS)
  add_custom_target(manual_${page} ALL DEPENDS ${output})
  install(FILES ${output} DESTINATION share/man/man${section})
endfunction()

quire_manual(quire.1 quire)
if(TARGET quired)
  quire_manual(quired.8 quired)
endif()
quire_manual(quire-cups.8 quire-cups)
quire_manual(quire.toml.5)
quire_manual(quire-filters.7)
foreach(filter compose ghostscript guard merge optimize options pictures)
  set(link ${CMAKE_CURRENT_BINARY_DIR}/quire-${filter}.7)
  file(CREATE_LINK quire-filters.7 ${link} SYMBOLIC)
  install(FILES ${link} DESTINATION share/man/man7)
endforeach()

foreach(program quire quired quire-cups)
  install(FILES completion.bash DESTINATION share/bash-completion/completions RENAME ${program})
endforeach()
install(FILES quire.socket DESTINATION lib/systemd/system)
install(FILES quire.sysusers DESTINATION lib/sysusers.d RENAME quire.conf)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs/ DESTINATION share/doc/quire OPTIONAL)
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE DESTINATION share/doc/quire)

configure_file(install.cmake.in install.cmake @ONLY)
install(SCRIPT ${CMAKE_CURRENT_BINARY_DIR}/install.cmake)
