#include "daemon/printers/driver_filters.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <sstream>

#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "core/system/installed.hpp"

namespace quire {
namespace {

/// A line of *cupsFilter2, or of *cupsFilter, which does not say what it gives.
struct FilterLine {
  std::string takes;
  std::string gives = "application/octet-stream";
  std::int64_t cost = 0;
  std::string program;
};

FilterLine read_filter_line(const std::string& text) {
  std::istringstream words(text);
  FilterLine line;
  std::string word;
  words >> line.takes >> word;
  if (!parse_integer(word)) {
    line.gives = word;
    words >> word;
  }
  line.cost = std::clamp<std::int64_t>(parse_integer(word).value_or(0), 0, 1000);
  std::getline(words >> std::ws, line.program);
  if (line.program.starts_with("maxsize(")) line.program.erase(0, line.program.find(')') + 1);
  line.program = trim(line.program);
  return line;
}

/// The way from PDF to what a driver takes, with the costs that CUPS gives these converters.
struct Route {
  std::string_view takes;
  int cost;
  std::string_view converter;
};

constexpr std::array routes{Route{"application/vnd.cups-pdf", 0, ""},
                            Route{"application/pdf", 1, ""},
                            Route{"application/vnd.cups-raster", 99, "gstoraster"},
                            Route{"image/pwg-raster", 99, "gstoraster"},
                            Route{"application/vnd.cups-postscript", 100, "pdftops"},
                            Route{"application/postscript", 101, "pdftops"}};

void add_filter(Driver& driver, const std::filesystem::path& ppd, std::string_view name) {
  if (name.empty() || name == "-") return;
  const std::filesystem::path program = cups_programs() / "filter" / name;
  if (access(program.c_str(), X_OK) != 0) {
    throw Failure::of_policy(
        fmt::format("{} needs the filter {}. Install the vendor's driver, and cups-filters.", ppd.string(),
                    program.string()));
  }
  driver.filters.push_back(program);
}

}  // namespace

Driver choose_filters(const Ppd& ppd, const std::filesystem::path& path) {
  auto lines = ppd.filters;
  // A PPD that names no filter for documents is of a PostScript printer.
  std::erase_if(lines,
                [](const std::string& line) { return line.starts_with("application/vnd.cups-command"); });
  // Some also list the kinds of picture that the printer reads by itself.
  std::erase_if(lines, [](const std::string& text) {
    const FilterLine line = read_filter_line(text);
    const auto takes = [&](const Route& route) { return route.takes == line.takes; };
    return line.program == "-" && std::none_of(routes.begin(), routes.end(), takes);
  });
  if (lines.empty()) lines = {"application/vnd.cups-postscript application/postscript 0 -"};
  FilterLine best;
  const Route* way = nullptr;
  for (const auto& text : lines) {
    const FilterLine line = read_filter_line(text);
    for (const Route& route : routes) {
      if (route.takes != line.takes || (way != nullptr && route.cost + line.cost >= way->cost + best.cost))
        continue;
      best = line;
      way = &route;
    }
  }
  if (way == nullptr)
    throw Failure::of_policy(path.string() +
                             " has no filter that takes PDF, PostScript, CUPS raster or PWG raster.");
  Driver driver{.takes = best.takes, .gives = best.gives};
  // Drivers expect what pdftopdf does: it stands landscape sheets up, and writes a PDF printer's job control.
  add_filter(driver, path, "pdftopdf");
  add_filter(driver, path, way->converter);
  for (const auto& text : ppd.pre_filters) {
    const FilterLine line = read_filter_line(text);
    if (line.takes == best.takes) add_filter(driver, path, line.program);
  }
  add_filter(driver, path, best.program);
  return driver;
}

}  // namespace quire
