#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

namespace quire {

/// Reads one line of standard input. On a terminal it prompts, and hides what is typed.
std::string read_password(const std::string& prompt);

void print_json(const nlohmann::ordered_json& value);
/// Formats a value for a table, as one line of text with no quotes and no control characters.
std::string cell_text(const nlohmann::ordered_json& value);
/// Prints a table with a row for each object and a column for each of the named members.
void print_table(const nlohmann::ordered_json& objects, const std::vector<std::string>& members);

}  // namespace quire
