#include <fmt/core.h>

#include "conf/base/text.hpp"
#include "daemon/ipp/operations.hpp"
#include "daemon/service/rights.hpp"

namespace quire {
namespace {

constexpr int first_job_state = 3;

/// What clients poll for. It is made without reading the store.
const std::set<std::string, std::less<>>& summary_names() {
  static const std::set<std::string, std::less<>> names{"job-id", "job-uri", "job-state", "job-state-reasons",
                                                        "job-state-message"};
  return names;
}

void add_time(IppMessage& group, const std::string& event, const std::optional<Time>& time) {
  if (time) {
    group.integer("time-at-" + event, up_time(*time));
    group.date("date-time-at-" + event, *time);
  } else {
    group.absent("time-at-" + event);
    group.absent("date-time-at-" + event);
  }
}

void add_description(Call& call, const Job& job, IppMessage& group) {
  const bool visible = controls(call.caller, job);
  group.string(IPP_TAG_URI, "job-printer-uri", call.queue_uri(job.facts.queue, call.secure_uri));
  group.string(IPP_TAG_URI, "job-uuid", "urn:uuid:" + call.service.uuid("job " + job.facts.trace));
  group.string(IPP_TAG_NAME, "job-name", visible ? job.facts.title : "(private)");
  group.string(IPP_TAG_NAME, "job-originating-user-name", job.facts.user);
  if (visible) group.string(IPP_TAG_NAME, "job-originating-host-name", job.facts.host);
  group.word("quire-identity", keyword(job.facts.identity));
  group.integer("job-printer-up-time", up_time(current_time()));
  add_time(group, "creation", job.created);
  add_time(group, "processing", job.started);
  add_time(group, "completed", job.finished);
  group.integer("number-of-documents", std::ssize(job.documents));
  group.integer("job-k-octets", static_cast<std::int64_t>((job.size() + 1023) / 1024));
  if (!job.format.empty()) group.string(IPP_TAG_MIMETYPE, "document-format-detected", job.format);
  if (job.state == JobState::completed) {
    group.integer("job-pages", job.pages);
    group.integer("job-impressions", job.impressions);
    group.integer("job-media-sheets", job.sheets);
  } else {
    for (const char* name : {"job-pages", "job-impressions", "job-media-sheets"}) group.absent(name);
  }
  group.integer("job-pages-completed", job.pages);
  group.integer("job-impressions-completed", job.impressions);
  group.integer("job-media-sheets-completed", job.sheets);
  group.integer("quire-repeats", job.repeats);
}

IppMessage template_of(Call& call, const Job& job) {
  IppMessage group(IPP_TAG_JOB);
  for (const auto& [name, value] : call.service.attributes(job.id())) {
    if (const auto number = parse_integer(value); number && name.starts_with("quire-")) {
      group.integer(name, *number);
      continue;
    }
    ipp_attribute_t* added = cupsEncodeOption(group.get(), IPP_TAG_JOB, name.c_str(), value.c_str());
    // libcups makes a name of whatever is not in its table, and a client must never get a malformed value.
    if (added != nullptr && ippGetValueTag(added) == IPP_TAG_NAME)
      ippSetValueTag(group.get(), &added, IPP_TAG_KEYWORD);
    if (added != nullptr && ippValidateAttribute(added) == 0) ippDeleteAttribute(group.get(), added);
  }
  if (job.held_until) {
    group.date("job-hold-until-time", *job.held_until);
  } else {
    group.word("job-hold-until", job.held ? "indefinite" : "no-hold");
  }
  return group;
}

}  // namespace

void add_job_group(Call& call, const Job& job, const Selection& selection) {
  const ShownState shown = call.service.state(job);
  IppMessage description(IPP_TAG_JOB);
  description.integer("job-id", job.number());
  description.string(IPP_TAG_URI, "job-uri",
                     fmt::format("{}/{}", call.queue_uri(job.facts.queue, call.secure_uri), job.number()));
  description.enums("job-state", {first_job_state + static_cast<int>(shown.state)});
  description.words("job-state-reasons", shown.reasons);
  description.text("job-state-message", shown.message);
  const bool in_full = !selection.within(summary_names());
  if (in_full) add_description(call, job, description);
  const IppMessage settings = in_full ? template_of(call, job) : IppMessage();

  IppMessage group(IPP_TAG_JOB);
  for (ipp_attribute_t* attribute : description.attributes()) {
    const std::string_view name = attribute_name(attribute);
    if (selection.has(name, "job-description") || selection.names("job-status")) group.borrow(attribute);
  }
  for (ipp_attribute_t* attribute : settings.attributes()) {
    if (selection.has(attribute_name(attribute), "job-template")) group.borrow(attribute);
  }
  call.groups += group.encode_groups();
}

void add_job_summary(Call& call, JobId id) {
  add_job_group(call, call.service.job(id), Selection(nullptr, summary_names()));
}

}  // namespace quire
