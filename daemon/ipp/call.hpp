#pragma once

#include <set>

#include "daemon/identity/gate.hpp"
#include "daemon/ipp/message.hpp"
#include "daemon/ipp/target.hpp"
#include "daemon/service/print_service.hpp"

namespace quire {

class Descriptions;
class Subscriptions;

/// Ends an operation with a status that only IPP has.
class IppError : public std::runtime_error {
 public:
  IppError(ipp_status_t status, const std::string& sentence)
      : std::runtime_error(sentence), status_(status) {}
  [[nodiscard]] ipp_status_t status() const { return status_; }

 private:
  ipp_status_t status_;
};

/// The "requested-attributes" of a request.
class Selection {
 public:
  Selection(ipp_attribute_t* requested, std::set<std::string, std::less<>> otherwise);
  /// `group` is a name such as "job-template".
  [[nodiscard]] bool has(std::string_view name, std::string_view group) const;
  [[nodiscard]] bool names(std::string_view name) const { return names_.contains(name); }

 private:
  std::set<std::string, std::less<>> names_;
};

/// One operation: what was asked, by whom, and the answer so far.
struct Call {
  EventLoop& loop;
  PrintService& service;
  Gate& gate;
  Descriptions& descriptions;
  Subscriptions& subscriptions;
  const HttpRequest& http;
  IppMessage request;
  /// What follows the attributes.
  Body* document = nullptr;
  std::uint64_t document_size = 0;
  Target target;
  Caller caller;
  /// Whether the client has addressed us as ipps or https.
  bool secure_uri = false;

  ipp_status_t status = IPP_STATUS_OK;
  std::string sentence;
  /// Operation attributes beyond those of every answer.
  IppMessage operation{IPP_TAG_OPERATION};
  IppMessage unsupported{IPP_TAG_UNSUPPORTED_GROUP};
  /// The groups that follow, encoded one by one, so that a long list of jobs takes little memory.
  std::string groups;

  [[nodiscard]] const Queue& queue() const { return service.queue(target.queue); }
  /// The name of the queue that is addressed, or an empty one for the whole server.
  [[nodiscard]] std::string scope() const { return target.whole_server ? "" : queue().name; }
  /// These are in the style of the address that the client has used.
  [[nodiscard]] std::string queue_name(std::string_view queue) const;
  [[nodiscard]] std::string queue_uri(std::string_view queue, bool secure) const;
  [[nodiscard]] std::string job_uri(const Job& job) const;
  /// Whether the request is addressed to a member of the job's pool.
  [[nodiscard]] bool is_at_member(const Job& job) const;
  /// From "job-uri", or "job-id".
  [[nodiscard]] JobId job_id() const;

  // An attribute with one value. Each gives nothing if it is absent, and throws if it is of another type.
  [[nodiscard]] std::optional<std::string> text(const char* name) const;
  [[nodiscard]] std::optional<int> integer(const char* name) const;
  [[nodiscard]] std::optional<bool> flag(const char* name) const;

  /// Returns the request's attribute in the unsupported group.
  void object_to(const std::string& name, bool known = true);
  [[noreturn]] void refuse(const std::string& name, const std::string& why,
                           ipp_status_t refusal = IPP_STATUS_ERROR_ATTRIBUTES_OR_VALUES);
};

/// Whether the request's "document-format" is PWG or Apple raster.
bool names_raster_format(const Call& call);

}  // namespace quire
