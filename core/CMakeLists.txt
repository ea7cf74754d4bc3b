find_package(fmt REQUIRED GLOBAL)
find_package(Boost 1.81 CONFIG REQUIRED COMPONENTS url GLOBAL)
find_package(Cups REQUIRED GLOBAL)
find_package(nlohmann_json REQUIRED GLOBAL)

quire_part(base base fmt::fmt)
quire_part(system system quire_base Threads::Threads)
quire_part(ipp ipp Cups::Cups)
quire_part(url url quire_base Boost::url Cups::Cups)
# Boost.URL records the places that call it, which would put the path of this checkout into the programs.
target_compile_options(quire_url PRIVATE -fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=)
quire_part(policy policy quire_base Cups::Cups)
quire_part(ticket ticket quire_policy nlohmann_json::nlohmann_json)
add_subdirectory(language)
