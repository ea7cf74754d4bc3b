// The operations that make a job and give it documents.

#include <fmt/core.h>

#include <algorithm>

#include "core/base/text.hpp"
#include "daemon/ipp/description.hpp"
#include "daemon/ipp/inflate.hpp"
#include "daemon/ipp/operations.hpp"
#include "scheduler/jobs/hold_periods.hpp"

namespace quire {
namespace {

/// Read here, in whichever group the client has put them.
bool is_about_handling(std::string_view name) {
  const auto names = spelled("job-hold-until", "job-hold-until-time", "job-password",
                             "job-password-encryption", "job-release-action", "job-name", "document-name",
                             "document-format", "document-password", "job-priority");
  return std::count(names.begin(), names.end(), name) > 0;
}

/// CUPS takes "HH:MM" or "HH:MM:SS" in UTC.
std::optional<Time> next_time_of_day(const std::string& text, Time now) {
  const auto parts = split(text, ':');
  std::int64_t seconds = 0;
  for (std::size_t at = 0; at < 3; ++at) {
    const auto number = at < parts.size() ? parse_integer(parts[at]).value_or(-1) : 0;
    if (parts.size() > 3 || number < 0 || number > (at == 0 ? 23 : 59)) return std::nullopt;
    seconds = 60 * seconds + number;
  }
  const Time today = std::chrono::floor<std::chrono::days>(now) + std::chrono::seconds(seconds);
  return today < now ? today + std::chrono::days(1) : today;
}

std::optional<Hold> read_hold(Call& call) {
  const Time now = current_time();
  const std::string period = call.text("job-hold-until").value_or("no-hold");
  std::optional<Time> until;
  if (ipp_attribute_t* date = call.request.find("job-hold-until-time")) {
    if (ippGetValueTag(date) != IPP_TAG_DATE)
      call.refuse("job-hold-until-time", "The time must be a dateTime.");
    until = Time(std::chrono::seconds(ippDateToTime(ippGetDate(date, 0))));
  } else if (period != "no-hold" && period != "indefinite") {
    until = call.target.cups && period.find(':') != std::string::npos ? next_time_of_day(period, now)
                                                                      : period_start(period, now);
    // To print at once what was meant to wait could leave it lying in the tray.
    if (!until)
      call.refuse("job-hold-until", "\"job-hold-until\" must be one of " + join(hold_choices(), ", ") + ".");
  }
  if (until > now) return Hold{until};
  return period == "indefinite" ? std::optional(Hold{}) : std::nullopt;
}

void read_lock(Call& call, JobRequest& request) {
  request.password = call.text("job-password").value_or("");
  if (request.password.size() > longest_job_password)
    throw IppError(IPP_STATUS_ERROR_REQUEST_VALUE, "The job's password is longer than 255 bytes.");
  if (!request.password.empty() && call.text("job-password-encryption").value_or("none") != "none")
    call.refuse("job-password-encryption",
                R"("job-password-encryption" must be none. Use ipps to protect it.)");
  const std::string action = call.text("job-release-action").value_or("none");
  request.owner_releases = action == "owner-authorized";
  if (action != "none" && !request.owner_releases && (action != "job-password" || request.password.empty()))
    call.refuse("job-release-action",
                "A job is released by its owner, or by a \"job-password\" that comes with it.");
}

std::string read_compression(Call& call) {
  std::string compression = call.text("compression").value_or("none");
  if (compression != "none" && compression != "gzip" && compression != "deflate")
    call.refuse("compression", "The compression must be none, gzip or deflate.",
                IPP_STATUS_ERROR_COMPRESSION_NOT_SUPPORTED);
  return compression;
}

std::string read_document_password(Call& call) {
  std::string password = call.text("document-password").value_or("");
  if (password.size() > longest_document_password)
    throw IppError(IPP_STATUS_ERROR_REQUEST_VALUE, "The document's password is longer than 1023 bytes.");
  return password;
}

struct Submission {
  JobRequest request;
  Resolution resolution;
};

/// Throws unless a job could be made of it.
Submission read_submission(Call& call) {
  JobRequest request{.queue = call.target.queue, .size = call.document_size};
  request.title = call.text("job-name").value_or("");
  if (request.title.empty()) request.title = call.text("document-name").value_or("");
  request.attributes = read_job_template(call, call.queue());
  request.priority = read_priority(call).value_or(usual_priority);
  const Resolution resolution = call.service.vet(call.caller, request);
  read_compression(call);
  request.hold = read_hold(call);
  read_lock(call, request);
  request.document_password = read_document_password(call);

  const bool fidelity = call.flag("ipp-attribute-fidelity").value_or(false);
  ipp_attribute_t* mandatory = call.request.find("job-mandatory-attributes");
  const Unsupported* refusal = resolution.refusal();
  auto objections = resolution.objections();
  if (resolution.ticket.copies > 1 && names_raster_format(call)) {
    objections.push_back(
        {"copies", Objection::substituted,
         fmt::format("copies={} was ignored, because a raster document holds its own copies.",
                     resolution.ticket.copies)});
  }
  for (const Unsupported& each : objections) {
    report_objection(call, each);
    if (refusal == nullptr && (fidelity || ippContainsString(mandatory, each.name.c_str()) != 0))
      refusal = &each;
  }
  if (refusal != nullptr) throw Refusal(Denial::unsupported, refusal->sentence);
  return {request, resolution};
}

/// The request's document, unpacked if it is compressed.
Body& document_of(Call& call, std::optional<InflatedBody>& inflated) {
  const std::string compression = read_compression(call);
  if (compression == "none") return *call.document;
  return inflated.emplace(call.loop, *call.document, compression == "gzip");
}

}  // namespace

JobAttributes read_job_template(Call& call, const Queue& queue) {
  static const auto known = job_attribute_names();
  JobAttributes attributes;
  for (ipp_attribute_t* attribute : call.request.attributes()) {
    const std::string name(attribute_name(attribute));
    // Some clients send job attributes among the operation's.
    const bool for_job =
        ippGetGroupTag(attribute) == IPP_TAG_JOB || std::count(known.begin(), known.end(), name) > 0;
    if (for_job && !is_about_handling(name) && ippGetValueTag(attribute) != IPP_TAG_NOVALUE)
      attributes[name] = attribute_text(attribute);
  }
  if (!call.target.cups) return attributes;
  attributes = from_cups_options(attributes, call.service.printer(queue),
                                 call.descriptions.meanings(call.service, queue));
  if (call.text("document-format") != prepared_pdf_format) return attributes;
  for (const char* applied : {"imposition-template", "mirror", "number-up", "orientation-requested",
                              "page-border", "page-delivery", "page-ranges", "page-set"})
    attributes.erase(applied);
  return attributes;
}

std::optional<int> read_priority(Call& call) {
  const auto priority = call.integer("job-priority");
  if (priority && (*priority < 1 || *priority > highest_priority))
    call.refuse("job-priority", fmt::format(R"("job-priority" is from 1 to {}.)", highest_priority));
  return priority;
}

void report_objection(Call& call, const Unsupported& objection) {
  // RFC 8011 section 4.1.7 returns only those values of a set that are not supported.
  if (!objection.values.empty()) call.unsupported.enums(objection.name, objection.values);
  call.object_to(objection.name, objection.objection != Objection::unknown);
  if (call.sentence.empty()) call.sentence = objection.sentence;
}

Task<> print_job(Call& call) {
  const Submission submission = read_submission(call);
  std::optional<InflatedBody> inflated;
  const Job job = co_await call.service.submit(call.caller, submission.request, submission.resolution,
                                               document_of(call, inflated));
  add_job_summary(call, job);
  subscribe_to_new_job(call, job.id());
}

void validate_job(Call& call) {
  read_submission(call);
  // A document is judged by its content. Here there is none, so its label has to do.
  const std::string given = call.text("document-format").value_or(untyped_format);
  const std::string format = ascii_lower(trim(std::string_view(given).substr(0, given.find(';'))));
  const auto formats = PrintService::formats(call.queue());
  if (call.target.cups && format == prepared_pdf_format) return;
  if (format != untyped_format && std::count(formats.begin(), formats.end(), format) == 0) {
    call.refuse("document-format", "This queue prints " + join(formats, ", ") + ".",
                IPP_STATUS_ERROR_DOCUMENT_FORMAT_NOT_SUPPORTED);
  }
}

Task<> create_job(Call& call) {
  const Submission submission = read_submission(call);
  const Job job = co_await call.service.create(call.caller, submission.request, submission.resolution);
  add_job_summary(call, job);
  subscribe_to_new_job(call, job.id());
}

Task<> send_document(Call& call) {
  const JobId id = call.job_id();
  const auto last = call.flag("last-document");
  if (!last) throw Refusal(Denial::bad_request, R"(The request has no "last-document".)");
  const std::string password = read_document_password(call);
  std::optional<InflatedBody> inflated;
  const Job job =
      co_await call.service.receive(call.caller, id, document_of(call, inflated), *last, password);
  add_job_summary(call, job);
}

Task<> close_job(Call& call) {
  const Job job = co_await call.service.close(call.caller, call.job_id());
  add_job_summary(call, job);
}

Task<> hold_job(Call& call) {
  const std::optional<Hold> hold = read_hold(call);
  const bool timed =
      call.request.find("job-hold-until") != nullptr || call.request.find("job-hold-until-time") != nullptr;
  // A time that has come already makes the hold lapse at once (RFC 8011 section 4.3.5.1).
  const std::optional<Time> until = hold ? hold->until : timed ? std::optional(current_time()) : std::nullopt;
  co_await call.service.hold(call.caller, call.job_id(), until);
}

}  // namespace quire
