#include "core/ticket/stored.hpp"

#include <fmt/core.h>

#include "core/base/failure.hpp"
#include "core/ticket/json.hpp"

namespace quire {

QUIRE_STORED(Ticket, job, output, layout, rules, page_ranges, overrides, copies, collate, separators,
             separator, join_documents, printer_copies_limit, media_by_page, text_encoding, merge, optimize,
             switch_costs, ppd, limits, manual_duplex, ipp, raster_fallback, part, pass, paper_run, progress)
QUIRE_STORED(RasterAbilities, language, resolutions, types, sheet_back, described)
QUIRE_STORED(Printer, make_and_model, languages, media, media_known, default_media, media_ready, margins,
             sides, color, resolutions, raster_types, sheet_back, finishings, trays, media_types, output_bins,
             most_copies, face_up, ipp, media_ranges, range_names, rolls_ready, borderless_media,
             needs_gray_pages, qualities, rasters, default_media_type, default_bin, face_up_bins)

namespace {

constexpr int stored_version = 1;

struct StoredPasswords {
  std::vector<std::vector<unsigned char>> passwords;
};

void from_json(const nlohmann::json& json, StoredPasswords& stored) {
  json.at("passwords").get_to(stored.passwords);
}

std::string with_version(nlohmann::json value) {
  value["version"] = stored_version;
  return value.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

template <class Value>
Value restore(std::string_view text, std::string_view what) {
  try {
    const auto json = nlohmann::json::parse(text);
    if (json.at("version").get<int>() > stored_version) throw std::runtime_error("a later Quire wrote it");
    return json.get<Value>();
  } catch (const std::exception& error) {
    throw Failure(fmt::format("The {} cannot be read: {}.", what, error.what()));
  }
}

}  // namespace

std::string store_ticket(const Ticket& ticket) {
  return with_version(ticket);
}
Ticket restore_ticket(std::string_view json) {
  return restore<Ticket>(json, "job ticket");
}
std::string store_passwords(const std::vector<std::string>& passwords) {
  // A password is bytes, which need not be UTF-8.
  auto list = nlohmann::json::array();
  for (const auto& password : passwords)
    list.push_back(std::vector<unsigned char>(password.begin(), password.end()));
  return with_version({{"passwords", list}});
}
std::vector<std::string> restore_passwords(std::string_view json) {
  std::vector<std::string> passwords;
  for (const auto& bytes : restore<StoredPasswords>(json, "list of passwords").passwords)
    passwords.emplace_back(bytes.begin(), bytes.end());
  return passwords;
}
std::string store_printer(const Printer& printer) {
  return with_version(printer);
}
Printer restore_printer(std::string_view json) {
  return restore<Printer>(json, "printer's description");
}

}  // namespace quire
