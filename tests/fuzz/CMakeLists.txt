# These parsers live in parts that are slow to build, or that Clang cannot compile, so their files are named.
set(borrowed daemon/net/http.cpp daemon/printers/answer.cpp daemon/printers/backend_log.cpp daemon/printers/uri.cpp
             filters/ghostscript/pauses.cpp filters/ghostscript/program_source.cpp filters/read/plain_text.cpp
             scheduler/audit/trace.cpp scheduler/state/digest.cpp)
list(TRANSFORM borrowed PREPEND ${PROJECT_SOURCE_DIR}/)

add_library(fuzz_targets OBJECT targets.cpp)
target_link_libraries(fuzz_targets PUBLIC quire_request quire_ipp quire_raster quire_frames quire_optimize_content)
if(QUIRE_FUZZ)
  add_executable(fuzz EXCLUDE_FROM_ALL ${borrowed})
  set_target_properties(fuzz PROPERTIES UNITY_BUILD OFF)
  target_link_libraries(fuzz PRIVATE fuzz_targets PkgConfig::uchardet OpenSSL::Crypto)
  target_link_options(fuzz PRIVATE -fsanitize=fuzzer)
endif()
