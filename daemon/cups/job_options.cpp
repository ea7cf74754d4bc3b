#include "daemon/cups/job_options.hpp"

#include <cups/ppd.h>
#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "core/policy/media.hpp"
#include "daemon/printers/ppd_features.hpp"
#include "scheduler/request/cups_options.hpp"
#include "scheduler/request/resolve.hpp"

// libcups 2 marks its PPD functions as deprecated, and has nothing in their place.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

namespace quire {
namespace {

bool matches_any(std::string_view text, std::initializer_list<std::string_view> patterns) {
  return std::any_of(patterns.begin(), patterns.end(),
                     [&](auto pattern) { return matches_pattern(pattern, text); });
}

}  // namespace

MarkedPpd mark_ppd(const std::filesystem::path& ppd, const JobAttributes& options) {
  const std::unique_ptr<ppd_file_t, decltype(&ppdClose)> file(ppdOpenFile(ppd.c_str()), ppdClose);
  if (!file) throw Failure("The queue's PPD cannot be read.");
  ppdMarkDefaults(file.get());
  cups_option_t* list = nullptr;
  int count = 0;
  for (const auto& [name, value] : options) count = cupsAddOption(name.c_str(), value.c_str(), count, &list);
  cupsMarkOptions(file.get(), count, list);
  cupsFreeOptions(count, list);

  // Looking an option up moves libcups's place in the list, which never ends if two options share a name.
  std::vector<const ppd_option_t*> all;
  for (auto* option = ppdFirstOption(file.get()); option != nullptr; option = ppdNextOption(file.get()))
    all.push_back(option);
  MarkedPpd marked;
  for (const ppd_option_t* option : all) {
    const ppd_choice_t* found = ppdFindMarkedChoice(file.get(), option->keyword);
    // The order that a job asks for is Quire's to make, and the PPD's default tells how the printer stacks.
    if (found == nullptr || std::string_view(option->keyword) == "OutputOrder") continue;
    std::string choice = found->choice;
    if (choice == "Custom") {
      // A custom value, such as a PIN, is the user's own text, and needs care because it is written into a
      // PPD.
      const auto given = options.find(option->keyword);
      if (given == options.end() || given->second.size() >= PPD_MAX_NAME ||
          ascii_lower(given->second).find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789._-") !=
              std::string::npos)
        continue;
      choice = given->second;
    }
    if (choice != option->defchoice) marked.choices[option->keyword] = choice;
  }
  const Ppd described = read_ppd(ppd);
  marked.attributes["sides"] = keyword(sides_asked(described, marked.choices));
  if (color_asked(described, marked.choices) == ColorMode::monochrome)
    marked.attributes["print-color-mode"] = "monochrome";
  if (const ppd_size_t* size = ppdPageSize(file.get(), nullptr)) {
    const auto side = [](float points) { return Length::from_points(std::clamp(points, 0.0F, 1e5F)); };
    if (const auto media = find_media(side(size->width), side(size->length)))
      marked.attributes["media"] = media->name;
  }
  if (const auto mode = options.find("print-color-mode");
      mode != options.end() && mode->second.ends_with("monochrome"))
    marked.attributes["print-color-mode"] = "monochrome";
  return marked;
}

JobAttributes layout_options(const JobAttributes& options) {
  const auto known = job_attribute_names();
  JobAttributes attributes = from_cups_layout_options(options);
  // Paper, colour and finishing come from the PPD's options instead, and cupsd prints its own job sheets.
  std::erase_if(attributes, [&](const auto& each) {
    return !matches_any(each.first,
                        {"imposition-template", "number-up*", "presentation-*", "page-*", "mirror", "cpi",
                         "lpi", "print-scaling", "orientation-requested", "multiple-document-handling",
                         "sheet-collate", "separator-sheets", "quire-*"}) ||
           std::find(known.begin(), known.end(), each.first) == known.end();
  });
  return attributes;
}

}  // namespace quire

#pragma GCC diagnostic pop
