
#include <algorithm>

#include "core/base/text.hpp"
#include "core/language/messages.hpp"
#include "daemon/ipp/operations.hpp"
#include "scheduler/access/access.hpp"

namespace quire {
namespace {

constexpr int first_job_state = 3;

/// Adds the attributes that were asked for, and makes no others: a list may have thousands of jobs.
class JobDescriber {
 public:
  JobDescriber(const Selection& selection, IppMessage& group)
      : selection_(selection), group_(group), all_(selection.has("job-status", "job-description")) {}

  [[nodiscard]] bool wants(std::string_view name) const { return all_ || selection_.names(name); }

  void string(ipp_tag_t tag, const char* name, std::string_view value) {
    if (wants(name)) group_.string(tag, name, value);
  }

  void count(const char* name, std::int64_t value, bool known = true) {
    if (wants(name)) known ? group_.integer(name, value) : group_.absent(name);
  }

  void time(const char* name, const char* date_name, const std::optional<Time>& time) {
    count(name, up_time(time.value_or(Time())), time.has_value());
    if (wants(date_name)) time ? group_.date(date_name, *time) : group_.absent(date_name);
  }

  void state(const ShownState& shown) {
    if (wants("job-state")) group_.enums("job-state", {first_job_state + static_cast<int>(shown.state)});
    if (wants("job-state-reasons")) group_.words("job-state-reasons", shown.reasons);
    string(IPP_TAG_TEXT, "job-state-message", shown.message);
  }

 private:
  const Selection& selection_;
  IppMessage& group_;
  bool all_;
};

void describe_job(Call& call, const Job& job, JobDescriber out) {
  const bool visible = call.service.allows(call.caller, JobAction::read_details, job);
  const std::string queue_uri = call.queue_uri(job.facts.queue, call.secure_uri);
  out.count("job-id", job.number());
  out.string(IPP_TAG_URI, "job-uri", call.job_uri(job));
  ShownState shown = call.service.state_for(call.caller, job);
  shown.message = translate_message(shown.message, call.service.settings()->server.language);
  out.state(shown);
  if (call.target.cups) out.string(IPP_TAG_TEXT, "job-printer-state-message", shown.message);
  out.string(IPP_TAG_URI, "job-printer-uri", queue_uri);
  if (out.wants("job-uuid"))
    out.string(IPP_TAG_URI, "job-uuid", "urn:uuid:" + call.service.uuid("job " + job.facts.trace));
  out.string(IPP_TAG_NAME, "job-name", visible ? job.facts.title : "(private)");
  out.string(IPP_TAG_NAME, "job-originating-user-name", job.facts.user);
  if (visible) out.string(IPP_TAG_NAME, "job-originating-host-name", job.facts.host);
  out.string(IPP_TAG_KEYWORD, "quire-identity", keyword(job.facts.identity));
  out.count("job-printer-up-time", up_time(current_time()));
  out.time("time-at-creation", "date-time-at-creation", job.created);
  out.time("time-at-processing", "date-time-at-processing", job.started);
  out.time("time-at-completed", "date-time-at-completed", job.finished);
  out.count("number-of-documents", std::ssize(job.documents));
  out.count("job-k-octets", static_cast<std::int64_t>((job.size() + 1023) / 1024));
  if (!job.format.empty()) out.string(IPP_TAG_MIMETYPE, "document-format-detected", job.format);
  const Counts& counts = job.delivery.counts;
  const bool totals_known = job.ended() && job.ending()->state == JobState::completed;
  out.count("job-pages", job.inspection ? job.inspection->pages : counts.pages,
            totals_known || job.inspection);
  out.count("job-impressions", counts.impressions, totals_known);
  out.count("job-media-sheets", counts.sheets, totals_known);
  out.count("job-pages-completed", counts.pages);
  out.count("job-impressions-completed", counts.impressions);
  out.count("job-media-sheets-completed", counts.sheets);
  if (!job.policy || !job.policy->queue.is_pool())
    out.string(IPP_TAG_NAME, "output-device-assigned", job.facts.printer);
  if (visible && !job.facts.cost.empty()) out.string(IPP_TAG_TEXT, "job-charge-info", job.facts.cost);
  out.count("quire-repeats", job.delivery.repeats);
}

/// Those attributes have to be read from the store.
bool wants_template(const Selection& selection) {
  static const auto names = job_attribute_names();
  return selection.has("job-hold-until", "job-template") || selection.names("job-hold-until-time") ||
         selection.names("job-priority") ||
         std::any_of(names.begin(), names.end(),
                     [&](const std::string& name) { return selection.names(name); });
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
  group.integer("job-priority", job.priority);
  const auto hold = job.holds() != nullptr ? job.holds()->hold : std::nullopt;
  if (hold && hold->until) {
    group.date("job-hold-until-time", *hold->until);
  } else {
    group.word("job-hold-until", hold ? "indefinite" : "no-hold");
  }
  return group;
}

}  // namespace

void add_job_group(Call& call, const Job& job, const Selection& selection) {
  const IppMessage settings = wants_template(selection) ? template_of(call, job) : IppMessage();
  IppMessage group(IPP_TAG_JOB);
  describe_job(call, job, JobDescriber(selection, group));
  for (ipp_attribute_t* attribute : settings.attributes()) {
    if (selection.has(attribute_name(attribute), "job-template")) group.borrow(attribute);
  }
  call.groups += group.encode_groups();
}

void add_job_summary(Call& call, const Job& job) {
  const Selection summary(nullptr,
                          {"job-id", "job-uri", "job-state", "job-state-reasons", "job-state-message"});
  add_job_group(call, job, summary);
}

}  // namespace quire
