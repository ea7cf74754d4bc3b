# Compiles each catalogue beside this file with MSGFMT, and writes them all to OUTPUT as C++ string literals.
file(GLOB catalogues ${CMAKE_CURRENT_LIST_DIR}/*.po)
set(table "")
foreach(catalogue ${catalogues})
  get_filename_component(language ${catalogue} NAME_WE)
  execute_process(COMMAND ${MSGFMT} --check-format --no-hash --output-file=${OUTPUT}.mo ${catalogue}
                  COMMAND_ERROR_IS_FATAL ANY)
  file(READ ${OUTPUT}.mo bytes HEX)
  file(SIZE ${OUTPUT}.mo size)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
  string(APPEND table "CompiledCatalogue{\"${language}\", {\"${bytes}\", ${size}}},\n")
endforeach()
file(WRITE ${OUTPUT} "${table}")
