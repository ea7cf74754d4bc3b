#include "daemon/cli/setup/printer_choice.hpp"

#include <fmt/core.h>
#include <algorithm>
#include <set>

#include "conf/settings/settings.hpp"
#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "daemon/cli/admin/terminal.hpp"
#include "daemon/cli/printing/probe.hpp"
#include "daemon/printers/ask.hpp"
#include "daemon/printers/uri.hpp"

namespace quire {
namespace {

/// Takes "QUEUE=" off the entry, and returns QUEUE.
std::string take_queue_name(std::string_view& entry) {
  const std::size_t equals = entry.find('=');
  if (equals == std::string_view::npos || entry.find_first_of(": ") < equals) return "";
  const std::string name(entry.substr(0, equals));
  if (!is_queue_name(name))
    throw Failure(fmt::format("\"{}\" cannot name a queue. {}", clean_text(name), queue_name_rule()));
  entry.remove_prefix(equals + 1);
  return name;
}

const FoundPrinter& found_printer(std::string_view entry, const std::vector<FoundPrinter>& found) {
  const auto number = parse_integer(entry);
  if (number >= 1 && number <= std::ssize(found)) return found.at(*number - 1);
  for (const FoundPrinter& printer : found) {
    if (ascii_lower(printer.name) == ascii_lower(entry)) return printer;
  }
  throw Failure(
      fmt::format("No printer \"{}\" was found. Give a number or a name that `quire discover` lists, or an "
                  "address such as ipp://192.168.1.20/ipp/print.",
                  clean_text(entry)));
}

void take_answer(const Printer& answer, const std::optional<Media>& paper, SetupPrinter& printer) {
  if (printer.description.empty()) printer.description = answer.make_and_model;
  printer.two_sided = answer.sides.size() > 1;
  if (!paper || nearest_media(answer.media, paper->size()) == nullptr) {
    printer.media = answer.default_media.value_or(answer.media.front()).name;
    if (paper)
      printer.notes.push_back(
          fmt::format("This printer does not take {}, so its own default paper is used.", paper->name));
  }
  if (answer.languages.empty())
    printer.notes.emplace_back(
        R"(This printer takes no language that Quire writes. Install its driver, and add ppd = "FILE" to its queues.)");
}

/// Takes the first of its addresses at which the printer answers, or else the first of all.
SetupPrinter examine_printer(const FoundPrinter& found, const std::optional<Media>& paper) {
  SetupPrinter printer{.uri = found.uris.front(),
                       .description = found.name,
                       .location = found.location,
                       .media = paper.value_or(Media{}).name};
  const auto is_bare = [](const std::string& uri) {
    return matches_pattern("socket:*", uri) || matches_pattern("lpd:*", uri);
  };
  std::string trouble;
  for (const std::string& uri : found.uris) {
    try {
      if (is_bare(uri)) knock_at_printer(uri);
      if (matches_pattern("ipp*", uri))
        take_answer(ask_printer({parse_printer_uri(uri)}).printer, paper, printer);
      printer.uri = uri;
      trouble.clear();
      break;
    } catch (const Failure& failure) {
      if (trouble.empty()) trouble = failure.what();
    }
  }
  if (!trouble.empty()) printer.notes.push_back(trouble + " Check it with `quire doctor`.");
  printer.needs_format = is_bare(printer.uri);
  if (printer.needs_format)
    printer.notes.emplace_back(
        R"(This printer cannot be asked which language it takes. If it is not PostScript, change "format" to "pcl-xl" or "pdf".)");
  if (found.by_ip_address)
    printer.notes.emplace_back(
        "This machine cannot look up the printer's name, so its IP address is used. Have your router keep "
        "that address for it.");
  return printer;
}

}  // namespace

void list_found_printers(const std::vector<FoundPrinter>& printers) {
  auto rows = nlohmann::ordered_json::array();
  for (const FoundPrinter& printer : printers) {
    rows.push_back({{"number", rows.size() + 1},
                    {"name", printer.name},
                    {"model", printer.model},
                    {"location", printer.location},
                    {"address", printer.uris.front()}});
  }
  print_table(rows, {"number", "name", "model", "location", "address"});
}

bool gives_address(std::string_view entry) {
  take_queue_name(entry);
  return entry.find(':') < entry.find(' ') &&
         (entry.find(":/") != std::string_view::npos || entry.starts_with("dir:"));
}

std::vector<SetupPrinter> choose_printers(const std::vector<std::string>& wanted,
                                          const std::vector<FoundPrinter>& found,
                                          const std::optional<Media>& paper) {
  std::vector<SetupPrinter> printers;
  std::set<std::string> names{std::string(booklet_queue)};
  const auto add = [&](const FoundPrinter& source, const std::string& given_name) {
    SetupPrinter& printer = printers.emplace_back(examine_printer(source, paper));
    const std::string name = given_name.empty() ? queue_name_for(printer.description) : given_name;
    printer.queue = name;
    for (int number = 2; !names.insert(ascii_lower(printer.queue)).second; ++number)
      printer.queue = fmt::format("{}-{}", name, number);
    if (printer.description.empty()) printer.description = printer.queue;
  };
  for (std::string_view entry : wanted) {
    const std::string name = take_queue_name(entry);
    if (ascii_lower(entry) == "all") {
      for (const FoundPrinter& printer : found) add(printer, name);
    } else {
      add(gives_address(entry) ? FoundPrinter{.uris = {std::string(entry)}} : found_printer(entry, found),
          name);
    }
  }
  return printers;
}

}  // namespace quire
