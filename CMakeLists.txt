cmake_minimum_required(VERSION 3.25)
project(quire VERSION 0.1.0 LANGUAGES C CXX)

option(QUIRE_TESTS "Build the tests" OFF)
option(QUIRE_FUZZ "Build the fuzzer, with Clang" OFF)
option(QUIRE_WERROR "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
# Library headers dominate compile and lint time, so each part is compiled as one unit.
option(CMAKE_UNITY_BUILD "Compile each part as one unit" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

include(GNUInstallDirs)
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
                    -Wno-missing-field-initializers -fstack-protector-strong -ffunction-sections)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # GCC 12 raises these two falsely inside std::string and std::optional (GCC bugs 105329 and 80635).
  add_compile_options(-Wno-restrict -Wno-maybe-uninitialized)
  # This one takes every file of a unity build for a header.
  add_compile_options(-Wno-subobject-linkage)
endif()
if(QUIRE_WERROR)
  add_compile_options(-Werror)
endif()
add_link_options(LINKER:--as-needed LINKER:--gc-sections LINKER:-z,relro,-z,now)
include_directories(${PROJECT_SOURCE_DIR})

# quire_package(NAME MODULE...) makes pkg-config modules available everywhere as PkgConfig::NAME.
function(quire_package name)
  if(NOT TARGET PkgConfig::${name})
    pkg_check_modules(${name} REQUIRED QUIET IMPORTED_TARGET GLOBAL ${ARGN})
  endif()
endfunction()

# quire_part(NAME FOLDER USES...) builds one folder, less its main.cpp, as the library quire_NAME.
function(quire_part name folder)
  file(GLOB sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(quire_${name} STATIC ${sources})
  target_link_libraries(quire_${name} PUBLIC ${ARGN})
endfunction()

# quire_program(NAME FOLDER PLACE USES...) builds FOLDER/main.cpp. PLACE is its folder under the prefix,
# the same in the build tree as when installed, so that programs find each other from their own path.
function(quire_program name folder place)
  add_executable(${name} ${folder}/main.cpp)
  target_link_libraries(${name} PRIVATE ${ARGN})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${place})
  install(TARGETS ${name} DESTINATION ${place})
endfunction()

# quire_subfolders() adds each folder below the current one that has a CMakeLists.txt.
function(quire_subfolders)
  file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
  foreach(list ${lists})
    get_filename_component(folder ${list} DIRECTORY)
    add_subdirectory(${folder})
  endforeach()
endfunction()

foreach(part core conf overlay banner scheduler filters daemon systemd)
  add_subdirectory(${part})
endforeach()

if(QUIRE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
