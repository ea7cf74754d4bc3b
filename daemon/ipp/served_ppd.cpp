// CUPS's commands and print dialogs learn a queue's options from its PPD. This one has only the options that
// `from_cups_options` understands.

#include <fmt/core.h>
#include <algorithm>
#include "core/base/text.hpp"
#include "daemon/ipp/description.hpp"
#include "scheduler/request/manual_duplex.hpp"

namespace quire {
namespace {

std::string ppd_option(const std::string& name, const char* label, const std::vector<std::string>& choices,
                       const std::string& preset) {
  if (choices.size() < 2) return "";
  std::string text =
      fmt::format("*OpenUI *{0}/{1}: PickOne\n*OrderDependency: 10 AnySetup *{0}\n*Default{0}: {2}\n", name,
                  label, preset);
  for (const auto& choice : choices) text += fmt::format("*{} {}: \"\"\n", name, choice);
  return text + fmt::format("*CloseUI: *{}\n", name);
}

std::string keyword_option(const std::string& name, const char* label, const std::vector<std::string>& words,
                           const std::string& preset) {
  constexpr std::size_t longest_choice = 40;
  std::vector<std::string> choices{"Auto"};
  for (const auto& word : words) {
    const std::string choice = ppd_choice_name(word);
    if (!choice.empty() && choice.size() <= longest_choice &&
        std::count(choices.begin(), choices.end(), choice) == 0)
      choices.push_back(choice);
  }
  const std::string chosen = ppd_choice_name(preset);
  return ppd_option(name, label, choices,
                    std::count(choices.begin(), choices.end(), chosen) > 0 ? chosen : "Auto");
}

/// Adobe's name for the size, if that leads back to it, or else its measurements.
std::string ppd_size_name(const Media& media) {
  const pwg_media_t* known = pwgMediaForPWG(media.name.c_str());
  if (known != nullptr && known->ppd != nullptr && find_media(known->ppd) == media) return known->ppd;
  return fmt::format("{}x{}mm", media.width.hundredths / 100.0, media.height.hundredths / 100.0);
}

std::string ppd_sizes(const Printer& printer, const Media& preset) {
  std::map<std::string, Media> sizes{{ppd_size_name(preset), preset}};
  for (const Media& media : printer.media) sizes.emplace(ppd_size_name(media), media);
  std::string text;
  for (const char* option : {"PageSize", "PageRegion"}) {
    text += fmt::format(
        "*OpenUI *{0}/Media Size: PickOne\n*OrderDependency: 10 AnySetup *{0}\n*Default{0}: {1}\n", option,
        ppd_size_name(preset));
    for (const auto& [name, media] : sizes)
      text += fmt::format("*{} {}: \"<</PageSize[{:.2f} {:.2f}]>>setpagedevice\"\n", option, name,
                          media.size().width, media.size().height);
    text += fmt::format("*CloseUI: *{}\n", option);
  }
  text += fmt::format("*DefaultImageableArea: {0}\n*DefaultPaperDimension: {0}\n", ppd_size_name(preset));
  for (const auto& [name, media] : sizes) {
    const Size size = media.size();
    const Margins margins = media.margins.value_or(printer.margins);
    text += fmt::format(
        "*ImageableArea {0}: \"{1:.2f} {2:.2f} {3:.2f} {4:.2f}\"\n*PaperDimension {0}: \"{5:.2f} {6:.2f}\"\n",
        name, margins.left.points(), margins.bottom.points(), size.width - margins.right.points(),
        size.height - margins.top.points(), size.width, size.height);
  }
  return text;
}

}  // namespace

std::string served_ppd(const Queue& queue, const Printer& printer) {
  const Ticket preset = resolve_ticket(queue, printer, {}, {}).ticket;
  const Output& output = preset.output;
  std::string text = fmt::format(R"ppd(*PPD-Adobe: "4.3"
*FormatVersion: "4.3"
*FileVersion: "1.0"
*LanguageVersion: English
*LanguageEncoding: ISOLatin1
*PCFileName: "QUIRE.PPD"
*Manufacturer: "Quire"
*Product: "(Print Server)"
*ModelName: "Quire Print Server"
*ShortNickName: "Quire Print Server"
*NickName: "Quire Print Server"
*PSVersion: "(3010.000) 0"
*LanguageLevel: "3"
*ColorDevice: {}
*cupsVersion: 2.4
*cupsManualCopies: False
*cupsFilter2: "application/vnd.cups-pdf application/pdf 10 -"
*DefaultResolution: {}dpi
)ppd",
                                 printer.color ? "True" : "False", output.resolution.text());
  text += ppd_sizes(printer, output.media);
  text += keyword_option("InputSlot", "Media Source", printer.trays, output.tray);
  text += keyword_option("MediaType", "Media Type", printer.media_types, output.media_type);
  text += keyword_option("OutputBin", "Output Bin", printer.output_bins, output.output_bin);
  const std::vector<std::string> flips{"None", "DuplexNoTumble", "DuplexTumble"};
  if (printer.sides.size() > 1 || turns_by_hand(queue, printer, {}))
    text +=
        ppd_option("Duplex", "Two-Sided", flips, flips.at(static_cast<std::size_t>(finished_sides(preset))));
  const char* color = output.color_mode == ColorMode::monochrome    ? "Gray"
                      : queue.is_pool() || output.gray_if_colorless ? "Auto"
                                                                    : "RGB";
  if (printer.color) text += ppd_option("ColorModel", "Color Mode", {"Auto", "Gray", "RGB"}, color);
  const auto quality_name = [](int quality) {
    return quality == 3 ? "Draft" : quality == 5 ? "High" : "Normal";
  };
  std::vector<std::string> qualities(printer.qualities.size());
  std::transform(printer.qualities.begin(), printer.qualities.end(), qualities.begin(), quality_name);
  text += ppd_option("cupsPrintQuality", "Print Quality", qualities, quality_name(output.quality));
  // With "auto", the queue's own finishing applies.
  std::vector<std::string> templates{"auto", "none"};
  for (const Finishing finishing : printer.finishings) {
    if (finishing != Finishing::none) templates.push_back(finishing_name(finishing));
  }
  return templates.size() > 2 ? text + ppd_option("cupsFinishingTemplate", "Finishing", templates, "auto")
                              : text;
}

}  // namespace quire
