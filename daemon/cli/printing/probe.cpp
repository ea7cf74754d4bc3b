#include "daemon/cli/printing/probe.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "conf/settings/settings.hpp"
#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "core/system/files.hpp"
#include "daemon/printers/anonymous_reply.hpp"
#include "daemon/printers/answer.hpp"
#include "daemon/printers/uri.hpp"
#include "scheduler/request/offer.hpp"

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

Facts resolution_fact(Dpi dpi) {
  return dpi.square() ? Facts(dpi.across) : Facts(dpi.text());
}

std::string range_fact(const MediaRange& range) {
  return fmt::format("{:g}x{:g}mm to {:g}x{:g}mm", range.least_width.hundredths / 100.0,
                     range.least_height.hundredths / 100.0, range.most_width.hundredths / 100.0,
                     range.most_height.hundredths / 100.0);
}

Facts raster_fact(const RasterAbilities& raster) {
  return {{"format", keyword(raster.language)},
          {"resolutions", names_of(raster.resolutions, resolution_fact)},
          {"raster_types", names_of(raster.types, [](RasterType type) { return keyword(type); })},
          {"sheet_back", keyword(raster.sheet_back)},
          {"described", raster.described}};
}

Facts facts_of(const PrinterAnswer& answer, const std::vector<Quirk>& quirks) {
  const auto& [printer, status] = answer;
  // The resolutions, pixel types and back side are those of the best format.
  const Printer best = queue_printer({}, printer);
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
          {"resolutions", names_of(best.resolutions, resolution_fact)},
          {"raster_types", names_of(best.raster_types, word)},
          {"sheet_back", keyword(best.sheet_back)},
          {"rasters", names_of(printer.rasters, raster_fact)},
          {"qualities", printer.qualities},
          {"media", names_of(printer.media, &Media::name)},
          {"media_default", printer.default_media.value_or(printer.media.front()).name},
          {"media_ready", names_of(printer.media_ready, &Media::name)},
          {"media_ranges", names_of(printer.media_ranges, range_fact)},
          {"borderless", printer.borderless_media},
          {"margins", names_of(std::vector{edge.top, edge.right, edge.bottom, edge.left}, millimetres)},
          {"trays", printer.trays},
          {"media_types", printer.media_types},
          {"output_bins", printer.output_bins},
          {"face_up", printer.face_up},
          {"finishings", names_of(printer.finishings, finishing_name)},
          {"quirks", names_of(quirks, [](const Quirk& quirk) {
             return Facts{{"model", quirk.model}, {"reason", quirk.reason}};
           })}};
}

std::string as_words(const Facts& value) {
  if (value.is_string()) return value.get<std::string>();
  if (value.is_boolean()) return value.get<bool>() ? "yes" : "no";
  if (value.contains("model"))
    return fmt::format("\"{}\" {}", as_words(value["model"]), as_words(value["reason"]));
  if (value.contains("format")) {
    return fmt::format("{} ({} dpi; {}; back {}{})", as_words(value["format"]),
                       as_words(value["resolutions"]), as_words(value["raster_types"]),
                       as_words(value["sheet_back"]), value["described"] ? "" : "; partly guessed");
  }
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

/// An answer that Quire cannot use is saved too, since that is the one that a bug report needs.
PrinterAnswer ask_and_save(const ProbeRequest& request) {
  const PrinterAddress address{parse_printer_uri(request.uri)};
  if (request.save.empty()) return ask_printer(address);
  const std::string reply = fetch_printer_reply(address);
  WholeFile file(request.save);
  write_all(file.fd(), anonymous_reply(reply));
  file.commit();
  try {
    return read_printer_answer(reply);
  } catch (const Failure& failure) {
    throw Failure(fmt::format("The printer's reply is in {}, but it cannot be used: {}.",
                              request.save.string(), failure.what()));
  }
}

constexpr std::string_view guessed_keys =
    "# This protocol cannot ask what the printer takes. Most network laser printers take PostScript.\n"
    "format = \"postscript\"  # or pdf, pcl-xl; for any other printer, name its driver's ppd\n"
    "media = \"iso_a4_210x297mm\"  # or na_letter_8.5x11in\n";

}  // namespace

std::string queue_name_for(const std::string& model) {
  std::string name;
  for (const char letter : ascii_lower(model)) {
    const bool plain = (letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9');
    if (name.size() < 32 && (plain || (!name.empty() && name.back() != '-'))) name += plain ? letter : '-';
  }
  if (name.ends_with('-')) name.pop_back();
  // A name in another script may leave only a number, or nothing.
  if (name.find_first_not_of("0123456789-") != std::string::npos) return name;
  return name.empty() ? "printer" : "printer-" + name;
}

void probe_command(const ProbeRequest& request) {
  const PrinterUri uri = parse_printer_uri(request.uri);
  const auto transport = from_keyword<Transport>(uri.scheme);
  if (!transport || transport == Transport::dir || transport == Transport::pool)
    throw Failure("A printer's address starts with ipp://, ipps://, socket:// or lpd://.");
  Facts facts{{"uri", uri.shown()}};
  std::string keys(guessed_keys);
  std::string model;
  if (transport == Transport::ipp || transport == Transport::ipps) {
    const auto known_quirks = load_quirks(request.settings);
    PrinterAnswer answer = ask_and_save(request);
    const auto quirks = quirks_for(known_quirks, answer.printer.make_and_model);
    answer.printer = with_quirks(answer.printer, quirks);
    facts.update(facts_of(answer, quirks));
    keys = asked_keys(answer.printer);
    model = answer.printer.make_and_model;
  } else {
    if (!request.save.empty()) throw Failure("Only an ipp:// or ipps:// printer has an answer to save.");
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
