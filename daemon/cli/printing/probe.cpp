#include "daemon/cli/printing/probe.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "conf/settings/settings.hpp"
#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "daemon/printers/ask.hpp"
#include "daemon/printers/uri.hpp"

namespace quire {
namespace {

using Facts = nlohmann::ordered_json;

std::string as_json(const Facts& facts, int indent = -1) {
  return facts.dump(indent, ' ', false, Facts::error_handler_t::replace);
}

template <class Value, class Name>
Facts names_of(const std::vector<Value>& values, Name name) {
  Facts names = Facts::array();
  for (const auto& value : values) names.push_back(std::invoke(name, value));
  return names;
}

Facts facts_of(const PrinterAnswer& answer) {
  const auto& [printer, status] = answer;
  const auto word = [](auto value) { return keyword(value); };
  const auto millimetres = [](Length length) { return length.hundredths / 100.0; };
  const Margins& edge = printer.margins;
  return {{"make_and_model", printer.make_and_model},
          {"state", status.stopped ? "stopped" : "ready"},
          {"state_reasons", status.reasons},
          {"state_message", status.message},
          {"supplies",
           names_of(status.supplies,
                    [](const Supply& each) { return Facts{{"name", each.name}, {"level", each.level}}; })},
          {"formats", names_of(printer.languages, word)},
          {"color", printer.color},
          {"sides", names_of(printer.sides, word)},
          {"resolutions", printer.resolutions},
          {"raster_types", names_of(printer.raster_types, word)},
          {"sheet_back", keyword(printer.sheet_back)},
          {"media", names_of(printer.media, &Media::name)},
          {"media_default", printer.default_media.value_or(printer.media.front()).name},
          {"media_ready", names_of(printer.media_ready, &Media::name)},
          {"margins", names_of(std::vector{edge.top, edge.right, edge.bottom, edge.left}, millimetres)},
          {"trays", printer.trays},
          {"media_types", printer.media_types},
          {"output_bins", printer.output_bins},
          {"finishings", names_of(printer.finishings, finishing_name)}};
}

std::string as_words(const Facts& value) {
  if (value.is_string()) return value.get<std::string>();
  if (value.is_boolean()) return value.get<bool>() ? "yes" : "no";
  if (value.is_object())
    return as_words(value["name"]) + (value["level"] >= 0 ? " " + as_words(value["level"]) + "%" : "");
  if (!value.is_array()) return as_json(value);
  std::vector<std::string> words;
  for (const auto& each : value) words.push_back(as_words(each));
  return join(words, ", ");
}

/// Prints the facts as TOML comments, so that the whole output can go into a conf file.
void print_facts(const Facts& facts) {
  constexpr std::size_t width = 100;
  for (const auto& [name, value] : facts.items()) {
    const std::string words = as_words(value);
    if (words.empty()) continue;
    std::string line = fmt::format("# {:<15}", name);
    for (const auto& word : split(words, ' ')) {
      if (line.size() + word.size() >= width)
        fmt::print("{}\n", std::exchange(line, fmt::format("# {:<15}", "")));
      line += " " + word;
    }
    fmt::print("{}\n", line);
  }
}

std::string queue_name_for(const std::string& model) {
  std::string name;
  for (const char letter : ascii_lower(model)) {
    const bool plain = (letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9');
    if (name.size() < 32 && (plain || (!name.empty() && name.back() != '-'))) name += plain ? letter : '-';
  }
  if (name.ends_with('-')) name.pop_back();
  return name.empty() ? "printer" : name;
}

std::string asked_keys(const Printer& printer) {
  // A JSON string is a TOML string too.
  std::string keys =
      printer.make_and_model.empty() ? "" : "description = " + as_json(printer.make_and_model) + "\n";
  if (printer.languages.empty()) {
    return keys +
           "# This printer names no format that Quire writes, so it needs its vendor's driver.\n"
           "# ppd = \"/usr/share/ppd/VENDOR/MODEL.ppd\"\n";
  }
  return keys + fmt::format("format = \"{}\"\nmedia = \"{}\"\n", keyword(printer.languages.front()),
                            printer.default_media.value_or(printer.media.front()).name);
}

constexpr std::string_view guessed_keys =
    "# This protocol cannot ask what the printer takes. Most network laser printers take PostScript.\n"
    "format = \"postscript\"  # or pdf, pcl-xl; for any other printer, name its driver's ppd\n"
    "media = \"iso_a4_210x297mm\"  # or na_letter_8.5x11in\n";

}  // namespace

void probe_command(const ProbeRequest& request) {
  const PrinterUri uri = parse_printer_uri(request.uri);
  const auto transport = from_keyword<Transport>(uri.scheme);
  if (!transport || transport == Transport::dir)
    throw Failure("A printer's address starts with ipp://, ipps://, socket:// or lpd://.");
  Facts facts{{"uri", uri.shown()}};
  std::string keys(guessed_keys);
  std::string model;
  if (transport == Transport::ipp || transport == Transport::ipps) {
    const PrinterAnswer answer = ask_printer({uri});
    facts.update(facts_of(answer));
    keys = asked_keys(answer.printer);
    model = answer.printer.make_and_model;
  } else {
    knock_at_printer(request.uri);
    facts["state"] = "reachable";
    facts["advice"] =
        fmt::format("A printer that speaks IPP can say much more: try quire probe {}",
                    PrinterUri{.scheme = "ipp", .host = uri.host, .port = 631, .path = "/ipp/print"}.shown());
  }
  const std::string name = request.queue.empty() ? queue_name_for(model) : request.queue;
  const bool is_bare = name.find_first_of(". \"]") == std::string::npos;
  const std::string section = fmt::format("[queue.{}]\ndevice = {}\n{}", is_bare ? name : as_json(name),
                                          as_json(trim(request.uri)), keys);
  parse_settings(section, "the queue section");
  if (request.json) {
    facts["queue"] = section;
    fmt::print("{}\n", as_json(facts, 2));
    return;
  }
  print_facts(facts);
  fmt::print("\n{}", section);
}

}  // namespace quire
