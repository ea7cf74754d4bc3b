#include "daemon/printers/ppd.hpp"

#include <cups/file.h>
#include <cups/ppd.h>
#include <fcntl.h>
#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <span>
#include <sstream>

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

void add_options(const ppd_group_t& group, bool installable, std::vector<PpdOption>& options) {
  for (const ppd_option_t& option : std::span(group.options, group.num_options)) {
    PpdOption& entry =
        options.emplace_back(PpdOption{option.keyword, option.text, {}, option.defchoice, installable});
    for (const ppd_choice_t& choice : std::span(option.choices, option.num_choices)) {
      std::string code = ascii_lower(choice.code == nullptr ? "" : choice.code);
      std::erase_if(code, [](unsigned char c) { return c <= ' '; });
      entry.choices.push_back({choice.choice, choice.text, std::move(code)});
      // libcups finds a default in any letter case.
      if (ascii_lower(choice.choice) == ascii_lower(entry.preset)) entry.preset = choice.choice;
    }
  }
}

std::vector<PpdOption> options_of(const ppd_file_t& file) {
  std::vector<PpdOption> options;
  for (const ppd_group_t& group : std::span(file.groups, file.num_groups)) {
    const bool installable = matches_pattern("install*", group.name);
    add_options(group, installable, options);
    for (const ppd_group_t& part : std::span(group.subgroups, group.num_subgroups))
      add_options(part, installable, options);
  }
  return options;
}

/// Reads "*Staple *OutputBin Stacker".
PpdConstraint terms_in(const std::string& text) {
  PpdConstraint terms;
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    if (word.starts_with('*')) {
      terms.emplace_back(word.substr(1), "");
    } else if (!terms.empty()) {
      terms.back().second = word;
    }
  }
  return terms;
}

/// Spells the terms as their options and choices do. Returns false if one of them does not exist.
bool respell(ppd_file_t& file, PpdConstraint& terms) {
  for (auto& [name, choice] : terms) {
    ppd_option_t* option = ppdFindOption(&file, name == "PageRegion" ? "PageSize" : name.c_str());
    if (option == nullptr) return false;
    name = option->keyword;
    if (choice.empty()) continue;
    const ppd_choice_t* found = ppdFindChoice(option, choice.c_str());
    if (found == nullptr) return false;
    choice = found->choice;
  }
  return !terms.empty();
}

std::vector<PpdConstraint> constraints_of(ppd_file_t& file) {
  std::vector<PpdConstraint> constraints;
  const auto add = [&](PpdConstraint terms) {
    if (terms.size() < 2 || !respell(file, terms)) return;
    std::sort(terms.begin(), terms.end());
    constraints.push_back(std::move(terms));
  };
  for (const ppd_const_t& each : std::span(file.consts, file.num_consts))
    add({{each.option1, each.choice1}, {each.option2, each.choice2}});
  for (const auto* line : attributes_named(file, "cupsUIConstraints")) add(terms_in(line->value));
  // A PPD states most constraints both ways round.
  std::sort(constraints.begin(), constraints.end());
  constraints.erase(std::unique(constraints.begin(), constraints.end()), constraints.end());
  return constraints;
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
          .papers = papers_of(*file),
          .options = options_of(*file),
          .constraints = constraints_of(*file)};
  for (const auto* line : attributes_named(*file, "cupsFilter2")) ppd.filters.emplace_back(line->value);
  if (ppd.filters.empty()) ppd.filters.assign(file->filters, file->filters + file->num_filters);
  for (const auto* line : attributes_named(*file, "cupsPreFilter")) ppd.pre_filters.emplace_back(line->value);
  for (const auto* line : attributes_named(*file, "cupsIPPFinishings")) {
    const auto number = parse_integer(line->spec).value_or(0);
    PpdConstraint terms = terms_in(line->value);
    if (number > 3 && number <= 101 && respell(*file, terms))
      ppd.finishings.emplace_back(static_cast<int>(number), PpdSettings(terms.begin(), terms.end()));
  }
  for (const auto* line : attributes_named(*file, "DefaultOutputOrder"))
    ppd.stacks_in_reverse = matches_pattern("reverse*", line->value);
  for (const auto* line : attributes_named(*file, "PageStackOrder"))
    ppd.bin_stacks_in_reverse[line->spec] = matches_pattern("reverse*", line->value);
  return ppd;
}

void copy_ppd_for_driver(const std::filesystem::path& from, const std::filesystem::path& to) {
  const std::unique_ptr<cups_file_t, decltype(&cupsFileClose)> packed(cupsFileOpen(from.c_str(), "r"),
                                                                      cupsFileClose);
  if (!packed) fail_system("open " + from.string());
  std::string text;
  std::string block(65536, '\0');
  for (ssize_t count = 0; (count = cupsFileRead(packed.get(), block.data(), block.size())) > 0;)
    text.append(block, 0, static_cast<std::size_t>(count));
  // No option stops pstops from reversing by these lines, because pdftops does not pass OutputOrder on.
  std::string kept;
  for (std::string_view rest = text; !rest.empty();) {
    const auto* end =
        std::find_if(rest.begin(), rest.end() - 1, [](char c) { return c == '\r' || c == '\n'; });
    const std::string_view line(rest.begin(), end + 1);
    rest.remove_prefix(line.size());
    if (line.starts_with("*DefaultOutputOrder")) {
      kept += "*DefaultOutputOrder: Normal\n";
    } else if (!line.starts_with("*PageStackOrder")) {
      kept += line;
    }
  }
  write_all(Descriptor::open(to, O_WRONLY | O_CREAT | O_TRUNC).get(), kept);
}

}  // namespace quire

#pragma GCC diagnostic pop
