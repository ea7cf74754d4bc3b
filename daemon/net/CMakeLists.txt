find_package(OpenSSL 3 REQUIRED GLOBAL)
quire_part(net . quire_log quire_settings Boost::headers OpenSSL::SSL)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # GCC 12 raises this falsely for the frames of Asio's coroutines.
  target_compile_options(quire_net PUBLIC -Wno-mismatched-new-delete)
endif()
