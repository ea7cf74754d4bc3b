// The operations of RFC 3995 and RFC 3996.

#include <fmt/core.h>
#include <algorithm>
#include <climits>
#include "core/base/text.hpp"
#include "daemon/ipp/operations.hpp"
#include "daemon/ipp/subscriptions.hpp"

namespace quire {
namespace {

/// Clients are asked to fetch their notifications this often.
constexpr int polling_seconds = 10;
constexpr std::size_t longest_user_data = 63;
constexpr std::size_t most_subscription_templates = 20;

/// The attributes of each subscription group of the request.
std::vector<JobAttributes> subscription_templates(const Call& call) {
  std::vector<JobAttributes> groups;
  bool in_group = false;
  for (auto* each = ippFirstAttribute(call.request.get()); each != nullptr;
       each = ippNextAttribute(call.request.get())) {
    const bool belongs = ippGetGroupTag(each) == IPP_TAG_SUBSCRIPTION && !attribute_name(each).empty();
    if (belongs && !in_group) groups.emplace_back();
    if (belongs) groups.back()[std::string(attribute_name(each))] = attribute_text(each);
    in_group = belongs;
  }
  return groups;
}

/// 0 asks for a lease without end, and gets the longest.
std::chrono::seconds granted_lease(std::int64_t asked) {
  return asked <= 0 ? longest_lease : std::min(std::chrono::seconds(asked), longest_lease);
}

/// Fills in the events, the lease and the user's data, and returns the subscription's "notify-status-code".
ipp_status_t read_template(JobAttributes given, Subscription& subscription) {
  if (given.contains("notify-recipient-uri")) return IPP_STATUS_ERROR_URI_SCHEME;
  if (!given.contains("notify-pull-method")) return IPP_STATUS_ERROR_BAD_REQUEST;
  subscription.user_data = given["notify-user-data"];
  if (given["notify-pull-method"] != "ippget" || subscription.user_data.size() > longest_user_data)
    return IPP_STATUS_ERROR_ATTRIBUTES_OR_VALUES;
  subscription.lease = granted_lease(parse_integer(given["notify-lease-duration"]).value_or(0));
  const auto asked = split(given.contains("notify-events") ? given["notify-events"] : "job-completed", ',');
  const bool all = std::count(asked.begin(), asked.end(), "all") > 0;
  for (const auto& event : notifiable_events()) {
    if (all || std::count(asked.begin(), asked.end(), event) > 0) subscription.events.push_back(event);
  }
  if (subscription.events.empty()) return IPP_STATUS_ERROR_ATTRIBUTES_OR_VALUES;
  return all || subscription.events.size() == asked.size() ? IPP_STATUS_OK
                                                           : IPP_STATUS_OK_IGNORED_OR_SUBSTITUTED;
}

/// Adds a group to the answer, and returns the subscription if one was made.
Subscription* subscribe(Call& call, const JobAttributes& given, std::optional<JobId> job) {
  Subscription wanted{
      .owner = call.caller, .queue = job ? call.service.job(*job).facts.queue : call.scope(), .job = job};
  ipp_status_t status = read_template(given, wanted);
  Subscription* made = status < IPP_STATUS_ERROR_BAD_REQUEST ? call.subscriptions.add(wanted) : nullptr;
  if (made == nullptr && status < IPP_STATUS_ERROR_BAD_REQUEST)
    status = IPP_STATUS_ERROR_TOO_MANY_SUBSCRIPTIONS;
  IppMessage group(IPP_TAG_SUBSCRIPTION);
  if (made != nullptr) group.integer("notify-subscription-id", made->id);
  if (made != nullptr && !job) group.integer("notify-lease-duration", made->lease.count());
  if (status != IPP_STATUS_OK) group.enums("notify-status-code", {status});
  call.groups += group.encode_groups();
  if (made != nullptr) return made;
  call.status = IPP_STATUS_OK_IGNORED_SUBSCRIPTIONS;
  call.sentence =
      status == IPP_STATUS_ERROR_TOO_MANY_SUBSCRIPTIONS
          ? "The server, or your address, has its limit of subscriptions."
          : R"(A subscription needs "notify-pull-method" ippget, and an event of "notify-events-supported".)";
  return nullptr;
}

/// A subscription shows what its owner may see, so it takes a caller with the same rights.
bool is_subscriber(const Caller& caller, const Subscription& subscription) {
  const Caller& owner = subscription.owner;
  if (owner.confidential && !caller.confidential) return false;
  if (caller.admin) return true;
  return !owner.admin && (owner.proof ? caller.proof && caller.name == owner.name
                                      : ascii_lower(caller.name) == ascii_lower(owner.name));
}

Subscription& subscription_numbered(Call& call, int id) {
  auto& all = call.subscriptions.current();
  const auto found = all.find(id);
  if (found == all.end()) throw Refusal(Denial::not_found, fmt::format("There is no subscription {}.", id));
  const Caller& owner = found->second.owner;
  if (is_subscriber(call.caller, found->second)) return found->second;
  const bool same_name = ascii_lower(call.caller.name) == ascii_lower(owner.name);
  throw Refusal(same_name && owner.confidential && !call.caller.confidential ? Denial::needs_tls
                : same_name && !call.caller.proof                            ? Denial::needs_sign_in
                                                                             : Denial::forbidden,
                fmt::format("Only its owner or an administrator may use subscription {}.", id));
}

Subscription& named_subscription(Call& call) {
  const auto id = call.integer("notify-subscription-id");
  if (!id) throw Refusal(Denial::bad_request, R"(The request has no "notify-subscription-id".)");
  return subscription_numbered(call, *id);
}

void add_subscription_group(Call& call, const Subscription& subscription, const Selection& selection) {
  IppMessage chosen(IPP_TAG_SUBSCRIPTION);
  chosen.word("notify-pull-method", "ippget");
  chosen.words("notify-events", subscription.events);
  chosen.string(IPP_TAG_CHARSET, "notify-charset", "utf-8");
  chosen.string(IPP_TAG_LANGUAGE, "notify-natural-language", "en");
  if (!subscription.user_data.empty()) chosen.octets("notify-user-data", {subscription.user_data});
  IppMessage described(IPP_TAG_SUBSCRIPTION);
  described.integer("notify-subscription-id", subscription.id);
  described.integer("notify-sequence-number", subscription.last_sequence);
  described.string(IPP_TAG_NAME, "notify-subscriber-user-name", subscription.owner.name);
  described.string(IPP_TAG_URI, "notify-printer-uri",
                   subscription.queue.empty() ? fmt::format("ipp://{}/", call.http.authority)
                                              : call.queue_uri(subscription.queue, call.secure_uri));
  if (subscription.job) {
    described.integer("notify-job-id", static_cast<int>(*subscription.job));
  } else {
    chosen.integer("notify-lease-duration", subscription.lease.count());
    described.integer("notify-lease-expiration-time", up_time(subscription.expires.value_or(Time())));
    described.integer("notify-printer-up-time", up_time(current_time()));
  }
  IppMessage group(IPP_TAG_SUBSCRIPTION);
  for (const auto& [from, kind] :
       {std::pair(&described, "subscription-description"), std::pair(&chosen, "subscription-template")}) {
    for (ipp_attribute_t* attribute : from->attributes()) {
      if (selection.has(attribute_name(attribute), kind)) group.borrow(attribute);
    }
  }
  call.groups += group.encode_groups();
}

void add_notification_group(Call& call, const Subscription& subscription, const Notification& event) {
  IppMessage group(IPP_TAG_EVENT_NOTIFICATION);
  group.integer("notify-subscription-id", subscription.id);
  group.string(IPP_TAG_URI, "notify-printer-uri", call.queue_uri(event.queue, call.secure_uri));
  group.word("notify-subscribed-event", event.event);
  group.integer("printer-up-time", up_time(event.time));
  group.date("printer-current-time", event.time);
  group.integer("notify-sequence-number", event.sequence);
  group.string(IPP_TAG_CHARSET, "notify-charset", "utf-8");
  group.string(IPP_TAG_LANGUAGE, "notify-natural-language", "en");
  group.octets("notify-user-data", {subscription.user_data});
  group.text("notify-text", trim(clean_text(event.text, 1000)));
  group.string(IPP_TAG_NAME, "printer-name", call.queue_name(event.queue));
  const std::string subject = event.job > 0 ? "job" : "printer";
  group.enums(subject + "-state", {event.state});
  group.words(subject + "-state-reasons",
              event.reasons.empty() ? std::vector<std::string>{"none"} : event.reasons);
  if (event.job > 0) {
    // RFC 3996 has the second of these, and CUPS the first.
    group.integer("notify-job-id", event.job);
    group.integer("job-id", event.job);
    group.string(IPP_TAG_NAME, "job-name", event.title);
    group.integer("job-impressions-completed", event.impressions);
  } else {
    group.boolean("printer-is-accepting-jobs", event.accepting);
  }
  call.groups += group.encode_groups();
}

}  // namespace

void create_subscriptions(Call& call) {
  const auto templates = subscription_templates(call);
  if (templates.empty() || templates.size() > most_subscription_templates)
    throw Refusal(Denial::bad_request, fmt::format("The request needs from 1 to {} subscription groups.",
                                                   most_subscription_templates));
  // CUPS's clients name a job in either operation.
  const auto number = call.integer("notify-job-id");
  const auto job = number ? std::optional(JobId{*number}) : call.target.job;
  if (!job && ippGetOperation(call.request.get()) == IPP_OP_CREATE_JOB_SUBSCRIPTIONS)
    throw Refusal(Denial::bad_request, R"(The request has no "notify-job-id".)");
  if (job) {
    call.service.authorize(call.caller, JobAction::read_details, call.service.job(*job));
    if (call.service.state(call.service.job(*job)).state >= JobState::canceled)
      throw Refusal(Denial::not_possible, "The job has ended.");
  }
  const auto made = std::count_if(templates.begin(), templates.end(), [&](const JobAttributes& each) {
    return subscribe(call, each, job) != nullptr;
  });
  if (made == 0) call.status = IPP_STATUS_ERROR_IGNORED_ALL_SUBSCRIPTIONS;
}

void subscribe_to_new_job(Call& call, JobId id) {
  auto templates = subscription_templates(call);
  if (templates.size() > most_subscription_templates || call.service.spooler().jobs().find(id) == nullptr) {
    if (!templates.empty()) call.status = IPP_STATUS_OK_IGNORED_SUBSCRIPTIONS;
    return;
  }
  for (const JobAttributes& each : templates) {
    if (Subscription* made = subscribe(call, each, id)) call.subscriptions.catch_up(*made);
  }
}

void get_subscription_attributes(Call& call) {
  add_subscription_group(call, named_subscription(call),
                         Selection(call.request.find("requested-attributes"), {"all"}));
}

void get_subscriptions(Call& call) {
  const auto job = call.integer("notify-job-id");
  const bool only_mine = call.flag("my-subscriptions").value_or(false);
  const Selection selection(call.request.find("requested-attributes"),
                            {call.target.cups ? "all" : "notify-subscription-id"});
  const std::string queue = call.scope();
  int left = call.integer("limit").value_or(INT_MAX);
  for (const auto& [id, each] : call.subscriptions.current()) {
    const bool in_scope = job ? each.job == JobId{*job} : queue.empty() || (each.queue == queue && !each.job);
    if (in_scope && is_subscriber(call.caller, each) && (!only_mine || each.owner.name == call.caller.name) &&
        left-- > 0)
      add_subscription_group(call, each, selection);
  }
}

void renew_subscription(Call& call) {
  Subscription& subscription = named_subscription(call);
  if (subscription.job)
    throw Refusal(Denial::not_possible,
                  "A subscription to a job lasts as long as the job, and has no lease.");
  subscription.lease = granted_lease(call.integer("notify-lease-duration").value_or(0));
  subscription.expires = current_time() + subscription.lease;
  add_subscription_group(call, subscription, Selection(nullptr, {"notify-lease-duration"}));
}

void cancel_subscription(Call& call) {
  call.subscriptions.remove(named_subscription(call).id);
}

/// A request to wait for events is declined, as RFC 3996 section 5.2 allows, by saying when to ask again.
void get_notifications(Call& call) {
  ipp_attribute_t* ids = call.request.find("notify-subscription-ids");
  ipp_attribute_t* numbers = call.request.find("notify-sequence-numbers");
  if (ippGetValueTag(ids) != IPP_TAG_INTEGER || ippGetCount(ids) > 100)
    throw Refusal(Denial::bad_request, R"("notify-subscription-ids" must be from 1 to 100 integers.)");
  bool complete = true;
  for (int index = 0; index < ippGetCount(ids); ++index) {
    const Subscription& subscription = subscription_numbered(call, ippGetInteger(ids, index));
    complete = complete && subscription.is_complete();
    for (const Notification& event : subscription.waiting) {
      if (event.sequence >= ippGetInteger(numbers, index)) add_notification_group(call, subscription, event);
    }
  }
  if (complete) call.status = IPP_STATUS_OK_EVENTS_COMPLETE;
  if (!complete) call.operation.integer("notify-get-interval", polling_seconds);
  call.operation.integer("printer-up-time", up_time(current_time()));
}

}  // namespace quire
