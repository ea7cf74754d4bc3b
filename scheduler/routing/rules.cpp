#include "scheduler/routing/rules.hpp"

#include <fmt/core.h>
#include <algorithm>
#include <ctime>
#include <set>
#include "conf/settings/settings.hpp"
#include "core/base/text.hpp"
#include "core/policy/document_format.hpp"
#include "scheduler/access/access.hpp"
#include "scheduler/request/document_options.hpp"
#include "scheduler/request/offer.hpp"

namespace quire {
namespace {

/// A job's own rules could lead in a circle through the queues as they are after a reload.
constexpr int most_route_steps = 16;

/// In the order in which one outweighs another.
enum class Match { yes, unknown, no };

Match match_of(bool holds) {
  return holds ? Match::yes : Match::no;
}

template <class Values, class Test>
bool any_or_none(const Values& values, const Test& test) {
  return values.empty() || std::any_of(values.begin(), values.end(), test);
}

bool request_matches(const RuleConditions& when, const RuleSubject& job) {
  const Caller& sender = job.sender;
  const std::time_t sent = job.sent.time_since_epoch().count();
  std::tm local{};
  localtime_r(&sent, &local);
  const int minute = local.tm_hour * 60 + local.tm_min;
  const auto address = IpAddress::parse(sender.host == "localhost" ? "127.0.0.1" : sender.host);
  const auto comes_from = [&](const std::string& network) {
    return address && network_contains(network, *address);
  };
  return (when.people.users.empty() || when.people.has_user(sender.name)) &&
         (when.people.groups.empty() || when.people.has_group(sender.groups)) &&
         !when.except.includes(sender.name, sender.groups) && any_or_none(when.networks, comes_from) &&
         std::none_of(when.except_networks.begin(), when.except_networks.end(), comes_from) &&
         any_or_none(when.titles,
                     [&](const std::string& pattern) { return matches_pattern(pattern, job.title); }) &&
         any_or_none(when.days, [&](int day) { return day == local.tm_wday; }) &&
         any_or_none(when.times, [&](TimeOfDay time) {
           return time.from < time.until ? minute >= time.from && minute < time.until
                                         : minute >= time.from || minute < time.until;
         });
}

Match media_matches(const std::vector<Media>& wanted, const Ticket& ticket, const RuleSubject& job) {
  const auto is_wanted = [&](const std::optional<Media>& media) {
    return media && nearest_media(wanted, media->size()) != nullptr;
  };
  if (wanted.empty() || std::any_of(ticket.overrides.begin(), ticket.overrides.end(),
                                    [&](const PageOverride& each) { return is_wanted(each.media); }))
    return Match::yes;
  // A page of a size that is loaded prints on that, whatever the job's own paper is.
  const Output& output = ticket.output;
  if ((output.other_media.size() < 2 && output.rolls.empty()) || ticket.layout.number_up > 1)
    return match_of(is_wanted(output.media));
  if (!job.documents) return Match::unknown;
  const auto& sizes = job.documents->page_sizes;
  const auto prints_on_wanted = [&](const Media& page) {
    return is_wanted(loaded_media(output, page.size()).value_or(output.media));
  };
  return match_of(sizes.empty() ? is_wanted(output.media)
                                : std::any_of(sizes.begin(), sizes.end(), prints_on_wanted));
}

Match document_matches(const RuleConditions& when, const Ticket& ticket, const JobAttributes& attributes,
                       const RuleSubject& job) {
  Match match =
      std::max(media_matches(when.media, ticket, job),
               match_of(when.color_mode.value_or(ticket.output.color_mode) == ticket.output.color_mode));
  const auto need = [&](const CountRange& range, bool known, std::int64_t count) {
    if (!range.is_open()) match = std::max(match, known ? match_of(range.holds(count)) : Match::unknown);
  };
  const auto has_format = [&](const std::string& format) {
    return std::count(job.formats->begin(), job.formats->end(), format) > 0;
  };
  if (!when.formats.empty())
    match = std::max(match, job.formats ? match_of(any_or_none(when.formats, has_format)) : Match::unknown);
  // A driver may have put the number of copies into PostScript, or into the PJL around a PDF.
  const bool is_raster_job =
      job.formats && job.formats->size() == 1 &&
      is_raster(from_keyword<DocumentFormat>(job.formats->front()).value_or(DocumentFormat::unknown));
  need(when.copies, job.documents || attributes.contains("copies") || is_raster_job, ticket.copies);
  const DocumentFacts facts = job.documents.value_or(DocumentFacts{});
  const bool known = job.documents.has_value();
  const bool gray = ticket.output.color_mode == ColorMode::monochrome;
  need(when.bytes, known, static_cast<std::int64_t>(job.bytes));
  need(when.pages, known, facts.selected_pages);
  need(when.sides, known, facts.sides);
  need(when.color_sides, known || gray, gray ? 0 : facts.color_sides);
  return match;
}

class RuleRun {
 public:
  RuleRun(const Fleet& fleet, const Queue& queue, const RuleSubject& job, bool routes)
      : fleet_(fleet), job_(job), routes_(routes), ruling_{queue} {}

  std::optional<Ruling> run(const std::vector<JobRule>& rules, int steps = 0) {
    for (const JobRule& rule : rules) {
      if (!request_matches(rule.when, job_)) continue;
      const JobAttributes attributes = with_set(job_.attributes, ruling_.set);
      const Match match = document_matches(rule.when, resolve(attributes).ticket, attributes, job_);
      if (match == Match::no) continue;
      if (match == Match::unknown || (rule.drop_duplicates.count() > 0 && !job_.documents))
        return std::nullopt;
      fire(rule);
      if (!ruling_.denial.empty()) return ruling_;
      if (rule.route.empty()) continue;
      const Queue* target = steps < most_route_steps ? fleet_.find(rule.route) : nullptr;
      if (target != nullptr) return route_to(*target, steps);
      ruling_.hold = fmt::format(
          "It is to go to {}, which no longer takes it, so it waits for an administrator.", rule.route);
      break;
    }
    // What a rule sets may not go with what the client has asked for.
    if (const Resolution result = resolve(with_set(job_.attributes, ruling_.set));
        !ruling_.fired.empty() && result.refusal() != nullptr)
      ruling_.denial = "The job's options conflict with the queue's rules: " + result.refusal()->sentence;
    return ruling_;
  }

 private:
  Resolution resolve(const JobAttributes& attributes) {
    if (!printer_) printer_ = fleet_.printer(ruling_.queue);
    return resolve_with_document(ruling_.queue, *printer_, {}, attributes,
                                 job_.documents ? job_.documents->options : JobAttributes{});
  }

  void fire(const JobRule& rule) {
    ruling_.fired.push_back(rule.name);
    ruling_.set = with_set(ruling_.set, rule.set);
    ruling_.denial =
        routes_ || rule.route.empty() ? rule.deny : fmt::format("Such a job has to go to {}.", rule.route);
    ruling_.duplicate_time = std::max(ruling_.duplicate_time, rule.drop_duplicates);
    if (rule.hold) ruling_.hold = fmt::format("Waiting for an administrator to approve it ({}).", rule.name);
  }

  std::optional<Ruling> route_to(const Queue& target, int steps) {
    if (const auto refusal = check_access(job_.sender, QueueAction::submit, target)) {
      ruling_.denial = refusal->what();
      return ruling_;
    }
    if (const auto lock = queue_lock(job_.sender, target.access);
        lock && !(ruling_.lock && ruling_.lock->needs_name))
      ruling_.lock = lock;
    ruling_.queue = combined(ruling_.queue, target);
    ruling_.queue.access.secure_release = ruling_.queue.access.secure_release || target.access.secure_release;
    printer_.reset();
    return run(target.rules, steps + 1);
  }

  const Fleet& fleet_;
  const RuleSubject& job_;
  bool routes_;
  Ruling ruling_;
  std::optional<Printer> printer_;
};

bool counts_color(const Fleet& fleet, const Queue& queue, std::set<const Queue*>& seen) {
  const auto next_counts = [&](const std::string& name) {
    const Queue* next = fleet.find(name);
    return next != nullptr && seen.insert(next).second && counts_color(fleet, *next, seen);
  };
  return std::any_of(queue.pool.begin(), queue.pool.end(), next_counts) ||
         std::any_of(queue.rules.begin(), queue.rules.end(), [&](const JobRule& rule) {
           return !rule.when.color_sides.is_open() || next_counts(rule.route);
         });
}

}  // namespace

RuleSubject RuleSubject::of(const Job& job, const JobAttributes& attributes) {
  return {sender_of(job),
          job.facts.title,
          job.created,
          with_set(attributes, job.rules.set),
          job.inspection ? std::optional(job.inspection->formats) : std::nullopt,
          job.inspection,
          job.size()};
}

std::optional<Ruling> apply_rules(const Fleet& fleet, const Queue& queue, const RuleSubject& job,
                                  bool routes) {
  return queue.rules.empty() ? Ruling{queue} : RuleRun(fleet, queue, job, routes).run(queue.rules);
}

bool counts_color(const Fleet& fleet, const Queue& queue) {
  std::set<const Queue*> seen;
  return counts_color(fleet, queue, seen);
}

void check_rules(const Settings& settings) {
  for (const Queue& queue : settings.queues) {
    const auto check = [&](const JobAttributes& attributes, const std::string& place) {
      if (attributes.empty()) return;
      for (const Unsupported& each :
           resolve_ticket(queue, queue_printer(queue), {}, attributes).unsupported) {
        // What the printer can do is known only once it has answered.
        if (each.objection != Objection::substituted)
          throw Failure(fmt::format("{}: {}: {}", settings.file.string(), place, each.sentence));
      }
    };
    check(queue.defaults, "the defaults of " + queue.name);
    for (const JobRule& rule : queue.rules) check(rule.set, rule.name);
  }
}

}  // namespace quire
