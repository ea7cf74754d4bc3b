find_package(fmt REQUIRED GLOBAL)
find_package(Cups REQUIRED GLOBAL)
find_package(nlohmann_json REQUIRED GLOBAL)

quire_part(base base fmt::fmt)
quire_part(system system quire_base Threads::Threads)
quire_part(ipp ipp Cups::Cups)
quire_part(policy policy quire_base Cups::Cups)
quire_part(ticket ticket quire_policy nlohmann_json::nlohmann_json)
