# These parsers live in parts that are slow to build, or that Clang cannot compile, so their files are named.
set(borrowed
    daemon/ipp/message.cpp daemon/ipp/target.cpp
    daemon/net/admission.cpp daemon/net/http.cpp daemon/net/request_text.cpp
    daemon/delivery/backend_report.cpp daemon/delivery/folder_file.cpp daemon/cups/attachment.cpp daemon/cups/job_options.cpp
    filters/ghostscript/pauses.cpp filters/ghostscript/program_source.cpp
    filters/optimize/find_pdf.cpp filters/optimize/printer_counts.cpp
    filters/pdf/field_appearance.cpp filters/pdf/style_entries.cpp
    filters/read/plain_text.cpp filters/read/text_grid.cpp
    filters/options/driver_options.cpp filters/pdf/cmap.cpp
    filters/pdf/missing_fonts.cpp filters/pdf/shown_strings.cpp filters/pdf/compact_font.cpp filters/pdf/syntax.cpp)
list(TRANSFORM borrowed PREPEND ${PROJECT_SOURCE_DIR}/)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(fuzz_targets OBJECT ${sources})
target_compile_definitions(fuzz_targets PUBLIC POINTERHOLDER_TRANSITION=4)
# Other builds compile the targets only to keep them in step with the code.
target_compile_options(fuzz_targets PRIVATE -O0)
target_link_libraries(fuzz_targets PUBLIC quire_audit quire_backup quire_frames quire_merge_order quire_optimize_content
                                          quire_flatten quire_pdf_objects quire_postscript quire_pictures PkgConfig::deflate
                                          quire_import quire_sender_formats quire_printers quire_raster PkgConfig::qpdf)
if(QUIRE_FUZZ)
  set_property(TARGET PkgConfig::qpdf APPEND PROPERTY INTERFACE_COMPILE_OPTIONS
               "SHELL:-include ${CMAKE_CURRENT_SOURCE_DIR}/without_qpdf_json.hpp")
  add_executable(fuzz EXCLUDE_FROM_ALL ${borrowed})
  # Names in anonymous namespaces differ only within a folder.
  set_target_properties(fuzz PROPERTIES UNITY_BUILD_MODE GROUP)
  foreach(file ${borrowed})
    get_filename_component(folder ${file} DIRECTORY)
    get_filename_component(group ${folder} NAME)
    set_source_files_properties(${file} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  target_link_libraries(fuzz PRIVATE fuzz_targets PkgConfig::uchardet)
  target_link_options(fuzz PRIVATE -fsanitize=fuzzer)
endif()
