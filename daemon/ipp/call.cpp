#include "daemon/ipp/call.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/text.hpp"
#include "core/policy/document_format.hpp"
#include "scheduler/access/access.hpp"

namespace quire {
namespace {

ipp_attribute_t* single(const IppMessage& request, const char* name, std::initializer_list<ipp_tag_t> types) {
  ipp_attribute_t* attribute = request.find(name);
  if (attribute == nullptr || ippGetValueTag(attribute) == IPP_TAG_NOVALUE) return nullptr;
  if (ippGetCount(attribute) != 1 || std::count(types.begin(), types.end(), ippGetValueTag(attribute)) == 0)
    throw Refusal(Denial::bad_request,
                  fmt::format("\"{}\" must be one {}.", name, ippTagString(*types.begin())));
  return attribute;
}

}  // namespace

Selection::Selection(ipp_attribute_t* requested, std::set<std::string, std::less<>> otherwise) {
  if (requested == nullptr) names_ = std::move(otherwise);
  for (int index = 0; index < ippGetCount(requested); ++index) {
    if (const char* name = ippGetString(requested, index, nullptr)) names_.insert(name);
  }
}

bool Selection::has(std::string_view name, std::string_view group) const {
  return names("all") || names(name) || names(group);
}

std::string Call::queue_name(std::string_view queue) const {
  const Queue* found = target.cups ? service.settings()->find_queue(queue) : nullptr;
  return found != nullptr ? found->cups_name : std::string(queue);
}

std::string Call::queue_uri(std::string_view queue, bool secure) const {
  std::string path =
      target.token.empty() ? fmt::format("/ipp/print/{}", queue) : personal_path(target.token, queue);
  if (target.cups) {
    const Queue* found = service.settings()->find_queue(queue);
    path = found != nullptr && found->is_pool() ? "/classes/" : "/printers/";
    for (const unsigned char byte : queue_name(queue))
      path += byte < 0x80 &&
                      std::string_view("%<>[]^`{|}").find(static_cast<char>(byte)) == std::string_view::npos
                  ? std::string(1, static_cast<char>(byte))
                  : fmt::format("%{:02X}", byte);
  }
  return fmt::format("{}://{}{}", secure ? "ipps" : "ipp", http.authority, path);
}

std::string Call::job_uri(const Job& job) const {
  return target.cups
             ? fmt::format("{}://{}/jobs/{}", secure_uri ? "ipps" : "ipp", http.authority, job.number())
             : fmt::format("{}/{}", queue_uri(job.facts.queue, secure_uri), job.number());
}

bool Call::is_at_member(const Job& job) const {
  const auto is_target = [&](const std::string& name) {
    return ascii_lower(name) == ascii_lower(target.queue);
  };
  if (!job.policy) return false;
  const auto& members = job.pool_policy()->queue.pool;
  return std::any_of(members.begin(), members.end(), is_target);
}

JobId Call::job_id() const {
  const auto number = integer("job-id");
  if (!target.job && !number) throw Refusal(Denial::bad_request, R"(The request has no "job-id".)");
  const JobId id = target.job ? *target.job : JobId{*number};
  const Job& job = service.job(id);
  // A cupsd finds a job by its number alone, and CUPS's clients count on that once a job has been moved.
  if (!target.cups && !target.queue.empty() && ascii_lower(target.queue) != ascii_lower(job.facts.queue) &&
      !is_at_member(job))
    throw Refusal(Denial::not_found, fmt::format("This queue has no job {}.", job.number()));
  service.authorize(caller, JobAction::list, job);
  return id;
}

std::optional<std::string> Call::text(const char* name) const {
  ipp_attribute_t* attribute = single(request, name,
                                      {IPP_TAG_TEXT, IPP_TAG_NAME, IPP_TAG_TEXTLANG, IPP_TAG_NAMELANG,
                                       IPP_TAG_KEYWORD, IPP_TAG_URI, IPP_TAG_MIMETYPE, IPP_TAG_STRING});
  return attribute != nullptr ? std::optional(attribute_text(attribute)) : std::nullopt;
}

std::optional<int> Call::integer(const char* name) const {
  ipp_attribute_t* attribute = single(request, name, {IPP_TAG_INTEGER, IPP_TAG_ENUM});
  return attribute != nullptr ? std::optional(ippGetInteger(attribute, 0)) : std::nullopt;
}

std::optional<bool> Call::flag(const char* name) const {
  ipp_attribute_t* attribute = single(request, name, {IPP_TAG_BOOLEAN});
  return attribute != nullptr ? std::optional(ippGetBoolean(attribute, 0) != 0) : std::nullopt;
}

void Call::object_to(const std::string& name, bool known) {
  if (unsupported.find(name.c_str()) != nullptr) return;
  ipp_attribute_t* given = request.find(name.c_str());
  if (known && given != nullptr && ippValidateAttribute(given) != 0) {
    unsupported.borrow(given);
  } else {
    unsupported.absent(name, IPP_TAG_UNSUPPORTED_VALUE);
  }
}

void Call::refuse(const std::string& name, const std::string& why, ipp_status_t refusal) {
  object_to(name);
  throw IppError(refusal, why);
}

bool names_raster_format(const Call& call) {
  ipp_attribute_t* format = call.request.find("document-format");
  return format != nullptr && is_raster(from_keyword<DocumentFormat>(ascii_lower(attribute_text(format)))
                                            .value_or(DocumentFormat::unknown));
}

}  // namespace quire
