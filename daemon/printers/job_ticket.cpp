#include "daemon/printers/job_ticket.hpp"

#include <algorithm>
#include <climits>
#include <memory>

namespace quire {
namespace {

using OwnedCollection = std::unique_ptr<ipp_t, decltype(&ippDelete)>;

/// A request or a collection, which takes only the values that the printer lists, as it spells them.
struct ListedOnly {
  ipp_t* to;
  ipp_tag_t group;
  const IppAbilities& ipp;

  void add(const char* name, const std::optional<ListedValue>& value) const {
    if (value)
      ippAddString(to, group, value->is_name ? IPP_TAG_NAME : IPP_TAG_KEYWORD, name, nullptr,
                   value->text.c_str());
  }
  void word(const char* name, std::string_view value) const { add(name, ipp.find(name, value)); }
  void enums(const char* name, std::vector<int> values) const {
    std::erase_if(values, [&](int value) { return !ipp.find(name, std::to_string(value)); });
    if (!values.empty())
      ippAddIntegers(to, group, IPP_TAG_ENUM, name, static_cast<int>(values.size()), values.data());
  }
};

/// The printer's name for a size. It may be another than ours, such as "iso-a4".
std::optional<ListedValue> listed_name(const IppAbilities& ipp, const Media& media) {
  if (!ipp.listed) return media.name.starts_with("custom_") ? std::nullopt : ipp.find("media", media.name);
  if (auto name = ipp.find("media", media.name)) return name;
  const auto names = ipp.listed->find("media");
  if (names == ipp.listed->end()) return std::nullopt;
  for (const ListedValue& name : names->second) {
    const bool is_bound =
        name.text.find("_min_") != std::string::npos || name.text.find("_max_") != std::string::npos;
    const auto size = is_bound ? std::nullopt : find_media(name.text);
    if (size && size->width == media.width && size->height == media.height) return name;
  }
  return std::nullopt;
}

/// The margins that the sides on that paper were composed with. The filters report only its size.
Margins composed_margins(const Ticket& ticket, const Media& media) {
  const Output& output = ticket.output;
  if (media == output.media) return output.media.margins.value_or(output.margins);
  for (const PageOverride& entry : ticket.overrides) {
    if (entry.media == media && entry.media->margins) return *entry.media->margins;
  }
  const auto loaded = loaded_media(output, media.size());
  return loaded ? loaded->margins.value_or(output.margins) : output.margins;
}

/// Adds all four margins, or none if the printer does not list one of them.
bool add_margins(ipp_t* collection, const IppAbilities& ipp, const Margins& margins) {
  const std::array edges{
      std::pair{"media-top-margin", margins.top}, std::pair{"media-bottom-margin", margins.bottom},
      std::pair{"media-left-margin", margins.left}, std::pair{"media-right-margin", margins.right}};
  const auto is_listed = [&](const auto& edge) {
    return ipp.lists("media-col", edge.first) &&
           ipp.lists(edge.first, std::to_string(edge.second.hundredths));
  };
  if (!std::all_of(edges.begin(), edges.end(), is_listed)) return false;
  for (const auto& [name, margin] : edges)
    ippAddInteger(collection, IPP_TAG_ZERO, IPP_TAG_INTEGER, name, margin.hundredths);
  return true;
}

void add_size(ipp_t* collection, const IppAbilities& ipp, const Media& media) {
  const auto measured = std::find_if(ipp.measured_media.begin(), ipp.measured_media.end(),
                                     [&](const Media& each) { return each.name == media.name; });
  const Media& exact = measured == ipp.measured_media.end() ? media : *measured;
  const OwnedCollection size(ippNew(), ippDelete);
  ippAddInteger(size.get(), IPP_TAG_ZERO, IPP_TAG_INTEGER, "x-dimension", exact.width.hundredths);
  ippAddInteger(size.get(), IPP_TAG_ZERO, IPP_TAG_INTEGER, "y-dimension", exact.height.hundredths);
  ippAddCollection(collection, IPP_TAG_ZERO, "media-size", size.get());
}

/// Adds "media" where a name says it all, since every printer takes that, and otherwise "media-col".
void add_paper(const ListedOnly& out, const Paper& paper, const Ticket& ticket) {
  const IppAbilities& ipp = out.ipp;
  const auto allowed = [&](const char* name) {
    return out.group == IPP_TAG_JOB || ipp.find("overrides", name);
  };
  const auto member = [&](const char* name, const std::string& value) {
    return ipp.find("media-col", name) ? ipp.find(name, value) : std::nullopt;
  };
  const auto name = listed_name(ipp, paper.media);
  const auto tray = member("media-source", paper.tray);
  const auto type = member("media-type", ticket.output.media_type);
  const Margins margins = composed_margins(ticket, paper.media);
  const OwnedCollection collection(ippNew(), ippDelete);
  const ListedOnly members{collection.get(), IPP_TAG_ZERO, ipp};
  const bool by_size = ipp.find("media-col", "media-size").has_value();
  const bool by_name = !by_size && name && ipp.find("media-col", "media-size-name");
  if (by_size) add_size(collection.get(), ipp, paper.media);
  if (by_name) members.add("media-size-name", name);
  members.add("media-source", tray);
  members.add("media-type", type);
  const bool borderless = add_margins(collection.get(), ipp, margins) && margins == no_margins;
  const bool name_will_do = name && !tray && !type && !borderless && allowed("media");
  if (!name_will_do && (by_size || by_name) && allowed("media-col")) {
    ippAddCollection(out.to, out.group, "media-col", collection.get());
  } else if (name) {
    out.add("media", name);
  } else if (ipp.listed->contains("media") && !ipp.listed->at("media").empty()) {
    // This is a size within the printer's custom range, or one that the administrator says it takes.
    out.add("media", ListedValue{paper.media.name});
  }
}

void add_overrides(ipp_t* request, const Ticket& ticket, const std::vector<PaperRun>& papers) {
  ipp_attribute_t* overrides = nullptr;
  for (std::size_t index = 1; index < papers.size(); ++index) {
    if (papers[index].paper == papers.front().paper) continue;
    const OwnedCollection entry(ippNew(), ippDelete);
    // PWG 5100.6 lets the highest integer stand for the last page.
    const int last = index + 1 < papers.size() ? papers[index + 1].first_side - 1 : INT_MAX;
    ippAddRange(entry.get(), IPP_TAG_ZERO, "pages", papers[index].first_side, last);
    add_paper({entry.get(), IPP_TAG_ZERO, ticket.ipp}, papers[index].paper, ticket);
    if (overrides == nullptr) {
      overrides = ippAddCollection(request, IPP_TAG_JOB, "overrides", entry.get());
    } else {
      ippSetCollection(request, &overrides, ippGetCount(overrides), entry.get());
    }
  }
}

void add_color_mode(const ListedOnly& job, ColorMode mode) {
  for (const char* name : {"print-color-mode", "output-mode"}) {
    std::optional<ListedValue> value = job.ipp.find(name, keyword(mode));
    for (const auto gray : gray_modes) {
      if (!value && mode == ColorMode::monochrome) value = job.ipp.find(name, gray);
    }
    job.add(name, value);
    if (!job.ipp.listed) return;
  }
}

void add_finishings(const ListedOnly& job, const Ticket& ticket) {
  const auto& finishings = ticket.output.finishings;
  std::vector<int> numbers;
  numbers.reserve(finishings.size());
  for (const Finishing finishing : finishings) numbers.push_back(static_cast<int>(finishing));
  job.enums("finishings", numbers);
  // Whoever asks for a booklet to be finished has imposed it already, be that Quire or its client.
  const bool booklet = ticket.layout.folded() ||
                       std::count(finishings.begin(), finishings.end(), Finishing::booklet_maker) > 0;
  if (booklet && job.ipp.listed) job.word("imposition-template", "none");
}

}  // namespace

void add_job_attributes(ipp_t* request, const Ticket& ticket, const std::vector<PaperRun>& papers) {
  const Output& output = ticket.output;
  const ListedOnly job{request, IPP_TAG_JOB, ticket.ipp};
  job.word("sides", keyword(ticket.layout.sides));
  add_paper(job, papers.empty() ? Paper{output.media, output.tray} : papers.front().paper, ticket);
  add_overrides(request, ticket, papers);
  add_color_mode(job, output.color_mode);
  // A raster says its own resolution, which need not be among this attribute's values.
  if (output.resolution_named && !is_raster(output.language) &&
      ticket.ipp.lists("printer-resolution", output.resolution.text())) {
    ippAddResolution(request, IPP_TAG_JOB, "printer-resolution", IPP_RES_PER_INCH, output.resolution.across,
                     output.resolution.down);
  }
  if (ticket.ipp.listed || output.quality != Output{}.quality) job.enums("print-quality", {output.quality});
  job.word("output-bin", output.output_bin);
  add_finishings(job, ticket);
  if (output.copies == 1) return;
  ippAddInteger(request, IPP_TAG_JOB, IPP_TAG_INTEGER, "copies", output.copies);
  job.word("multiple-document-handling", "separate-documents-collated-copies");
}

}  // namespace quire
