#include "daemon/senders/formats/lpd_text.hpp"

#include <algorithm>
#include <map>
#include "core/base/failure.hpp"
#include "core/base/text.hpp"

namespace quire {

LpdLine LpdLine::parse(std::string_view line) {
  if (line.empty()) return {};
  std::string rest(trim(line.substr(1)));
  std::replace(rest.begin(), rest.end(), '\t', ' ');
  LpdLine parsed{static_cast<unsigned char>(line[0]), split(rest, ' ')};
  std::erase(parsed.words, "");
  return parsed;
}

std::optional<std::uint64_t> LpdLine::file_size() const {
  // Without "byte counting", Windows announces a size of over 100 terabytes. CUPS's stream mode gives this
  // one.
  constexpr std::int64_t beyond_any_file = 999'999'999'999;
  const std::int64_t size = words.size() >= 2 ? parse_integer(words[0]).value_or(-1) : -1;
  if (size < 0) throw Failure("A file was announced without its size and its name.");
  return size == 0 || size >= beyond_any_file ? std::nullopt : std::optional<std::uint64_t>(size);
}

ControlFile ControlFile::parse(std::string_view text) {
  std::map<char, std::string> fields;
  // Each file, and how many times in a row it is to print.
  std::vector<std::pair<std::string, int>> runs;
  for (const auto& line : split(text, '\n')) {
    if (line.empty()) continue;
    const std::string operand(trim(std::string_view(line).substr(1)));
    // The letter names the file's format, but its content is what decides.
    if (std::string_view("cdfglnoprtv").find(line[0]) == std::string_view::npos) {
      if (!operand.empty()) fields.emplace(line[0], clean_text(operand));
    } else if (!runs.empty() && runs.back().first == operand) {
      ++runs.back().second;
    } else {
      runs.emplace_back(operand, 1);
    }
  }
  if (runs.empty()) throw Failure("The control file names no file to print.");
  ControlFile control{fields['P'], fields[fields.contains('J') ? 'J' : fields.contains('T') ? 'T' : 'N']};
  const auto like_first = [&](const auto& run) { return run.second == runs.front().second; };
  if (std::all_of(runs.begin(), runs.end(), like_first)) control.copies = runs.front().second;
  for (const auto& [file, times] : runs)
    control.files.insert(control.files.end(), times / control.copies, file);
  return control;
}

}  // namespace quire
