#include "daemon/printers/ppd.hpp"

#include <cups/file.h>
#include <cups/ppd.h>
#include <fcntl.h>
#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <span>

#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "core/system/descriptor.hpp"

// libcups 2 marks its PPD functions as deprecated, and has nothing in their place.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

namespace quire {
namespace {

std::vector<const ppd_attr_t*> attributes_named(const ppd_file_t& file, std::string_view name) {
  std::vector<const ppd_attr_t*> found;
  for (const ppd_attr_t* attribute : std::span(file.attrs, file.num_attrs)) {
    if (attribute->name == name && attribute->value != nullptr) found.push_back(attribute);
  }
  return found;
}

std::vector<PpdPaper> papers_of(const ppd_file_t& file) {
  std::vector<PpdPaper> papers;
  for (const ppd_size_t& size : std::span(file.sizes, file.num_sizes)) {
    const auto length = [](float points) { return Length::from_points(std::clamp(points, 0.0F, 1e5F)); };
    const auto media = find_media(length(size.width), length(size.length));
    if (!media || std::string_view(size.name) == "Custom") continue;
    papers.push_back({size.name,
                      *media,
                      {length(size.length - size.top), length(size.width - size.right), length(size.bottom),
                       length(size.left)}});
  }
  return papers;
}

}  // namespace

const PpdOption* Ppd::find(std::initializer_list<std::string_view> names) const {
  for (const auto name : names) {
    const auto found = std::find_if(options.begin(), options.end(),
                                    [&](const PpdOption& each) { return each.name == name; });
    if (found != options.end()) return &*found;
  }
  return nullptr;
}

Ppd read_ppd(const std::filesystem::path& path) {
  try {
    Descriptor::open(path, O_RDONLY);
  } catch (const Failure& failure) {
    throw failure.blamed_on_policy(failure.what());
  }
  const std::unique_ptr<ppd_file_t, decltype(&ppdClose)> file(ppdOpenFile(path.c_str()), ppdClose);
  if (!file) {
    int line = 0;
    const ppd_status_t status = ppdLastError(&line);
    // The file could be opened a moment ago, so the machine has run short of something since.
    if (status == PPD_FILE_OPEN_ERROR) throw system_failure("open " + path.string(), EMFILE);
    const char* error = ppdErrorString(status);
    throw Failure::of_policy(fmt::format("{}:{}: This is not a valid PPD: {}.", path.string(), line, error));
  }
  Ppd ppd{.make_and_model = clean_text(file->nickname == nullptr ? "" : file->nickname),
          .color = file->color_device != 0,
          .custom_sizes = file->variable_sizes != 0,
          .papers = papers_of(*file)};
  for (ppd_option_t* option = ppdFirstOption(file.get()); option != nullptr;
       option = ppdNextOption(file.get())) {
    PpdOption& entry =
        ppd.options.emplace_back(PpdOption{.name = option->keyword, .preset = option->defchoice});
    for (const ppd_choice_t& choice : std::span(option->choices, option->num_choices))
      entry.choices.emplace_back(choice.choice);
  }
  for (const auto* line : attributes_named(*file, "cupsFilter2")) ppd.filters.emplace_back(line->value);
  if (ppd.filters.empty()) ppd.filters.assign(file->filters, file->filters + file->num_filters);
  for (const auto* line : attributes_named(*file, "cupsPreFilter")) ppd.pre_filters.emplace_back(line->value);
  for (const auto* line : attributes_named(*file, "cupsIPPFinishings")) {
    const auto number = parse_integer(line->spec).value_or(0);
    if (number > 3 && number <= 101) ppd.finishings.emplace_back(static_cast<int>(number), line->value);
  }
  return ppd;
}

void unpack_ppd(const std::filesystem::path& from, const std::filesystem::path& to) {
  const std::unique_ptr<cups_file_t, decltype(&cupsFileClose)> packed(cupsFileOpen(from.c_str(), "r"),
                                                                      cupsFileClose);
  if (!packed) fail_system("open " + from.string());
  const Descriptor plain = Descriptor::open(to, O_WRONLY | O_CREAT | O_TRUNC);
  std::string block(65536, '\0');
  for (ssize_t count = 0; (count = cupsFileRead(packed.get(), block.data(), block.size())) > 0;)
    write_all(plain.get(), {block.data(), static_cast<std::size_t>(count)});
}

}  // namespace quire

#pragma GCC diagnostic pop
