#include "conf/settings/quirks.hpp"

#include "conf/reader/section.hpp"
#include "core/base/text.hpp"
#include "core/system/installed.hpp"

namespace quire {

std::vector<Quirk> read_quirks(const Section& file) {
  file.allow_only({"quirk"});
  std::vector<Quirk> quirks;
  for (const Section& section : file.tables("quirk")) {
    Quirk quirk{clean_text(trim(section.text("model").value_or(""))),
                clean_text(section.text("reason").value_or(""), 500),
                read_printer_keys(section, {"model", "reason"})};
    if (quirk.model.empty()) {
      section.fail("model", R"(A quirk needs a "model", such as "Example Laser 1*". )"
                            "It is matched against the make_and_model that quire probe shows.");
    }
    quirks.push_back(std::move(quirk));
  }
  return quirks;
}

std::vector<Quirk> load_quirks(const std::filesystem::path& settings_file) {
  std::vector<Quirk> quirks;
  for (const auto& folder : {install_prefix() / "share/quire", settings_file.parent_path()}) {
    const auto file = folder / "quirks.toml";
    std::error_code ignored;
    if (!std::filesystem::exists(file, ignored)) continue;
    const auto more = read_quirks(Section::load(file));
    quirks.insert(quirks.end(), more.begin(), more.end());
  }
  return quirks;
}

std::vector<Quirk> quirks_for(std::vector<Quirk> quirks, const std::string& make_and_model) {
  std::erase_if(quirks,
                [&](const Quirk& quirk) { return !matches_pattern(quirk.model, trim(make_and_model)); });
  return quirks;
}

}  // namespace quire
