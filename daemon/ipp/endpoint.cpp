#include "daemon/ipp/endpoint.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/text.hpp"
#include "core/ipp/framing.hpp"
#include "core/language/messages.hpp"
#include "core/url/request_url.hpp"
#include "daemon/ipp/description.hpp"
#include "daemon/ipp/inflate.hpp"
#include "daemon/ipp/operations.hpp"
#include "daemon/ipp/subscriptions.hpp"
#include "daemon/log/log.hpp"
#include "daemon/net/admission.hpp"
#include "scheduler/access/access.hpp"

namespace quire {
namespace {

/// Version, operation and request id.
constexpr std::size_t preamble_bytes = 8;

/// The document: what came in the same piece as the attributes, and then the rest of the body.
class Remainder final : public Body {
 public:
  Remainder(std::string_view first, Body& rest) : first_(first), rest_(rest) {}

  Task<std::string_view> read() override {
    if (!first_.empty()) co_return std::exchange(first_, {});
    co_return co_await rest_.read();
  }

 private:
  std::string_view first_;
  Body& rest_;
};

/// Reads into `bytes` until they hold all the attributes, and returns the length of those.
Task<std::size_t> read_attributes(Body& body, std::size_t most_bytes, std::string& bytes) {
  const IppLimits limits{.bytes = most_bytes};
  IppFraming framing(limits);
  auto state = IppFraming::State::incomplete;
  while (state == IppFraming::State::incomplete) {
    const std::string_view piece = co_await body.read();
    if (piece.empty()) throw Refusal(Denial::bad_request, "The request ends within its attributes.");
    bytes += piece;
    state = framing.walk(bytes);
  }
  if (state == IppFraming::State::too_large) {
    throw Refusal(Denial::too_large,
                  fmt::format("The attributes are beyond the limit of {} bytes and {} values.", limits.bytes,
                              limits.values));
  }
  if (state == IppFraming::State::too_deep)
    throw Refusal(Denial::bad_request, fmt::format("Collections are nested deeper than {}.", limits.depth));
  if (state == IppFraming::State::malformed)
    throw Refusal(Denial::bad_request, "The attributes are malformed.");
  co_return framing.length();
}

/// RFC 8011 section 4.1.
const Operation& check_request(const IppMessage& request) {
  int minor = 0;
  const int major = ippGetVersion(request.get(), &minor);
  if (major != 1 && major != 2)
    throw IppError(IPP_STATUS_ERROR_VERSION_NOT_SUPPORTED,
                   fmt::format("There is no IPP/{}.{} here.", major, minor));
  if (ippGetRequestId(request.get()) < 1)
    throw Refusal(Denial::bad_request, "The request id must be at least 1.");
  const auto attributes = request.attributes();
  const auto is = [&](std::size_t place, std::string_view name, ipp_tag_t type) {
    return place < attributes.size() && attribute_name(attributes[place]) == name &&
           ippGetGroupTag(attributes[place]) == IPP_TAG_OPERATION &&
           ippGetValueTag(attributes[place]) == type;
  };
  if (!is(0, "attributes-charset", IPP_TAG_CHARSET) ||
      !is(1, "attributes-natural-language", IPP_TAG_LANGUAGE))
    throw Refusal(Denial::bad_request,
                  "A request starts with attributes-charset and attributes-natural-language.");
  const std::string charset = ascii_lower(attribute_text(attributes[0]));
  if (charset != "utf-8" && charset != "us-ascii")
    throw IppError(IPP_STATUS_ERROR_CHARSET, "The charset must be utf-8.");
  const auto by_group = [](ipp_attribute_t* a, ipp_attribute_t* b) {
    return ippGetGroupTag(a) < ippGetGroupTag(b);
  };
  if (!std::is_sorted(attributes.begin(), attributes.end(), by_group))
    throw Refusal(Denial::bad_request, "The attribute groups are out of order.");
  for (ipp_attribute_t* attribute : attributes) {
    const std::string_view name = attribute_name(attribute);
    const auto plain = [](unsigned char c) {
      return std::isalnum(c) != 0 || c == '-' || c == '_' || c == '.';
    };
    if (name.size() > 255 || !std::all_of(name.begin(), name.end(), plain))
      throw Refusal(Denial::bad_request, "An attribute's name is not a keyword.");
  }
  const ipp_op_t code = ippGetOperation(request.get());
  if (is_queue_administration(code))
    throw IppError(
        IPP_STATUS_ERROR_OPERATION_NOT_SUPPORTED,
        "This server is Quire, where queues are added, changed and removed in its conf file, quire.toml.");
  const auto& table = operations();
  const auto found =
      std::find_if(table.begin(), table.end(), [&](const Operation& each) { return each.code == code; });
  if (found == table.end())
    throw IppError(IPP_STATUS_ERROR_OPERATION_NOT_SUPPORTED,
                   fmt::format("{} is not supported.", ippOpString(code)));
  return *found;
}

/// The URI decides, since CUPS's tools post to paths such as /jobs. Its host is not looked at.
void find_target(Call& call, Addressee addressee) {
  auto uri = call.text("printer-uri");
  if (!uri) uri = call.text("job-uri");
  // CUPS's own operations need no URI, and its clients name the whole server by "/".
  if (addressee == Addressee::server || (uri == "/" && addressee == Addressee::either)) {
    call.target = {.cups = true, .whole_server = true};
    return;
  }
  const auto scheme_end = uri ? uri->find("://") : std::string::npos;
  if (scheme_end == std::string::npos)
    throw Refusal(Denial::bad_request, R"(The request has no "printer-uri".)");
  const std::string scheme = ascii_lower(uri->substr(0, scheme_end));
  call.secure_uri = scheme == "ipps" || scheme == "https";
  const auto target = Target::parse(parse_request_target(*uri).path);
  if (!target) throw Refusal(Denial::not_found, "There is no such queue. A queue is at /ipp/print/NAME.");
  call.target = *target;
  call.target.cups = target->cups || (target->whole_server && addressee == Addressee::either);
  if (const Queue* named = call.service.settings()->find_queue(target->queue))
    call.target.queue = named->name;
  // Jobs outlive a queue that has been taken out of the conf file.
  if (!target->job && call.request.find("job-id") == nullptr) std::ignore = call.queue();
}

Task<Caller> find_caller(Call& call, Role role) {
  const Peer& peer = call.http.peer;
  if (!call.target.token.empty()) co_return co_await call.gate.by_token(peer, call.target.token);
  if (role == Role::anyone) co_return Caller();
  if (peer.uid) co_return co_await call.gate.by_uid(peer, *peer.uid);
  // libcups's first answer to a challenge may be a name with no password, which is no attempt.
  const auto login = call.http.login();
  if (login && !login->password.empty() && call.gate.takes_passwords())
    co_return co_await call.gate.by_password(peer, login->name, login->password);
  const std::string claimed = call.text("requesting-user-name").value_or("");
  const Caller caller = co_await call.gate.by_claim(peer, claimed);
  // On this machine the kernel can bear out an administrator's claim, so `cupsdisable` needs no account.
  // At a cupsd's addresses, the same goes for handling other people's jobs.
  const bool could_be_admin = caller.name == "root" || !call.service.settings()->server.admins.empty();
  const auto uid =
      role == Role::admin || (call.target.cups && could_be_admin) ? loopback_owner(peer) : std::nullopt;
  if (!uid) co_return caller;
  const Caller local = co_await call.gate.by_uid(peer, *uid);
  co_return local.admin&& local.name == caller.name ? local : caller;
}

Task<> perform(Call& call, Body& body, std::string& bytes) {
  const std::size_t length =
      co_await read_attributes(body, call.service.settings()->server.limits.attribute_size, bytes);
  auto request = IppMessage::decode(std::string_view(bytes).substr(0, length));
  if (!request) throw Refusal(Denial::bad_request, "The attributes are malformed.");
  call.request = std::move(*request);
  const Operation& operation = check_request(call.request);
  find_target(call, operation.addressee);
  call.caller = co_await find_caller(call, operation.role);
  const Queue* queue = call.service.settings()->find_queue(
      call.target.queue.empty() ? call.service.settings()->server.default_queue : call.target.queue);
  // A request to a cupsd's root or to a job names no queue, and each job has its own check.
  if (operation.role != Role::anyone && queue != nullptr && !(call.target.cups && call.target.queue.empty()))
    enforce(check_access(call.caller, QueueAction::list_jobs, *queue));
  if (operation.answer != nullptr) co_return operation.answer(call);
  Remainder document(std::string_view(bytes).substr(length), body);
  call.document = &document;
  if (call.http.length && &body == call.http.body) call.document_size = *call.http.length - length;
  co_await operation.perform(call);
}

ipp_status_t ipp_status(Denial denial) {
  switch (denial) {
    case Denial::bad_request:
      return IPP_STATUS_ERROR_BAD_REQUEST;
    case Denial::not_found:
      return IPP_STATUS_ERROR_NOT_FOUND;
    case Denial::needs_tls:
    case Denial::needs_sign_in:
    case Denial::throttled:
    case Denial::forbidden:
      return IPP_STATUS_ERROR_NOT_AUTHORIZED;
    case Denial::not_possible:
      return IPP_STATUS_ERROR_NOT_POSSIBLE;
    case Denial::unsupported:
      return IPP_STATUS_ERROR_ATTRIBUTES_OR_VALUES;
    case Denial::bad_compression:
      return IPP_STATUS_ERROR_COMPRESSION_ERROR;
    case Denial::too_large:
      return IPP_STATUS_ERROR_REQUEST_ENTITY;
    case Denial::too_many_documents:
      return IPP_STATUS_ERROR_TOO_MANY_DOCUMENTS;
    case Denial::too_many_jobs:
      return IPP_STATUS_ERROR_TOO_MANY_JOBS;
    case Denial::no_space:
      return IPP_STATUS_ERROR_TEMPORARY;
    case Denial::not_accepting:
      return IPP_STATUS_ERROR_NOT_ACCEPTING_JOBS;
    case Denial::canceled:
      break;
  }
  return IPP_STATUS_ERROR_JOB_CANCELED;
}

/// TLS and logins are HTTP's business, and clients take them up only when HTTP asks.
void raise_to_http(const Refusal& refusal, Call& call) {
  Denial denial = refusal.denial();
  const bool challenge =
      denial == Denial::needs_sign_in && call.target.token.empty() && call.gate.takes_passwords();
  if (challenge && !call.http.peer.encrypted) denial = Denial::needs_tls;
  if (challenge || denial == Denial::needs_tls || denial == Denial::throttled)
    throw HttpError(http_status(denial), refusal.what());
}

HttpResponse encode_answer(const Call& call, std::string_view preamble) {
  const std::string objections = call.unsupported.encode_groups();
  const auto byte = [&](std::size_t at) { return static_cast<unsigned char>(preamble[at]); };
  IppMessage head(IPP_TAG_OPERATION);
  // In the client's version, or else the nearest of ours.
  const bool ours = byte(0) == 1 || byte(0) == 2;
  ippSetVersion(head.get(), ours ? byte(0) : byte(0) < 1 ? 1 : 2, ours ? byte(1) : 0);
  ippSetRequestId(head.get(), byte(4) << 24 | byte(5) << 16 | byte(6) << 8 | byte(7));
  const bool ignored = call.status == IPP_STATUS_OK && !objections.empty();
  ippSetStatusCode(head.get(), ignored ? IPP_STATUS_OK_IGNORED_OR_SUBSTITUTED : call.status);
  head.string(IPP_TAG_CHARSET, "attributes-charset", "utf-8");
  const std::string& language = call.service.settings()->server.language;
  head.string(IPP_TAG_LANGUAGE, "attributes-natural-language", language);
  if (!call.sentence.empty())
    head.text("status-message", clean_text(translate_message(call.sentence, language)));
  for (ipp_attribute_t* attribute : call.operation.attributes()) head.borrow(attribute);
  HttpResponse response{200, "application/ipp", head.encode()};
  response.body.insert(response.body.size() - 1, objections);
  if (call.status < IPP_STATUS_ERROR_BAD_REQUEST || call.status == IPP_STATUS_ERROR_IGNORED_ALL_SUBSCRIPTIONS)
    response.body.insert(response.body.size() - 1, call.groups);
  return response;
}

}  // namespace

IppEndpoint::IppEndpoint(EventLoop& loop, PrintService& service, Gate& gate)
    : loop_(loop),
      service_(service),
      gate_(gate),
      descriptions_(std::make_unique<Descriptions>()),
      subscriptions_(std::make_unique<Subscriptions>(loop, service)) {}

IppEndpoint::~IppEndpoint() = default;

void IppEndpoint::announced_as(const std::string& queue, const std::string& name) {
  descriptions_->announced_names[queue] = name;
}

Task<HttpResponse> IppEndpoint::handle(HttpRequest& http) {
  // No web page can send this type without the browser asking us first, and we never agree.
  if (!ascii_lower(http.header("content-type")).starts_with("application/ipp"))
    throw HttpError(415, "The Content-Type must be application/ipp.");
  const std::string coding = ascii_lower(http.header("content-encoding"));
  std::optional<InflatedBody> inflated;
  if (coding == "gzip" || coding == "deflate") {
    inflated.emplace(loop_, *http.body, coding == "gzip");
  } else if (!coding.empty() && coding != "identity") {
    throw HttpError(415, "The Content-Encoding must be gzip or deflate.");
  }
  Body& body = inflated ? *inflated : *http.body;
  Call call{loop_, service_, gate_, *descriptions_, *subscriptions_, http, IppMessage()};
  std::string bytes;
  try {
    co_await perform(call, body, bytes);
  } catch (const Refusal& refusal) {
    if (bytes.size() < preamble_bytes) throw HttpError(400, "This is not an IPP request.");
    raise_to_http(refusal, call);
    call.status = ipp_status(refusal.denial());
    call.sentence = refusal.what();
  } catch (const IppError& error) {
    call.status = error.status();
    call.sentence = error.what();
  } catch (const Failure& failure) {
    log(Level::error, failure.what());
    call.status = IPP_STATUS_ERROR_INTERNAL;
    call.sentence = "The server could not do it. Its log says why.";
  }
  // Most clients read no answer until they have sent everything.
  if (call.status != IPP_STATUS_ERROR_REQUEST_ENTITY)
    co_await http.body->skip(service_.settings()->server.limits.document_size);
  co_return encode_answer(call, bytes);
}

}  // namespace quire
