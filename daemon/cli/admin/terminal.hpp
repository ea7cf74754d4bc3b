#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

namespace quire {

/// One line of standard input. On a terminal it prompts, and hides what is typed.
std::string read_password(const std::string& prompt);

void print_json(const nlohmann::ordered_json& value);
/// A value as a table shows it: one line of text, with no quotes and no control characters.
std::string cell_text(const nlohmann::ordered_json& value);
/// The named members of each object, under their names as headings.
void print_table(const nlohmann::ordered_json& objects, const std::vector<std::string>& members);

}  // namespace quire
