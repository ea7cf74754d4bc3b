quire_part(merge_order . quire_system nlohmann_json::nlohmann_json)
