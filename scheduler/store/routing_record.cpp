#include "scheduler/store/routing_record.hpp"

namespace quire {
namespace {

/// Any product of a count and a price, and any sum of those in a record, stays within 64 bits.
constexpr std::int64_t most_stored_sides = 1 << 21;
constexpr Money highest_stored_price = Money{1} << 30;

}  // namespace

void write_routing(nlohmann::json& json, const Job& job) {
  json["sender"] = {{"groups", job.sender.groups}, {"confidential", job.sender.confidential}};
  if (job.sender.proof) json["sender"]["proof"] = keyword(*job.sender.proof);
  if (const RuleOutcome& rules = job.rules; rules != RuleOutcome{})
    json["rules"] = {{"pending", rules.pending},
                     {"set", rules.set},
                     {"fired", rules.fired},
                     {"approved", rules.approved},
                     {"prints_anyway", rules.prints_anyway}};
  if (!job.placement) return;
  json["placement"] = {
      {"set", job.placement->set}, {"fired", job.placement->fired}, {"by_person", job.placement->by_person}};
  if (job.placement->pool) json["placement"]["pool"] = job.placement->pool->id;
}

void read_routing(const RecordReader& record, const PolicySource& policies, Job& job) {
  if (const auto sender = record.object("sender")) {
    job.sender = {
        sender->find("proof") != nullptr ? std::optional(sender->word<Proof>("proof")) : std::nullopt,
        sender->texts("groups"), sender->flag("confidential")};
  }
  if (const auto rules = record.object("rules"))
    job.rules = {rules->flag("pending"), rules->attributes("set"), rules->texts("fired"),
                 rules->flag("approved"), rules->flag("prints_anyway")};
  if (const auto placement = record.object("placement"))
    job.placement =
        Placement{job.policy ? policies(placement->text("pool")) : nullptr, placement->attributes("set"),
                  placement->texts("fired"), placement->flag("by_person")};
}

void write_charge(nlohmann::json& json, const Job& job) {
  if (job.charged)
    json["charged"] = {{"sides", job.charged->sides},
                       {"color_sides", job.charged->color_sides},
                       {"cost", job.charged->cost}};
  if (!job.charge) return;
  json["charge"] = nlohmann::json::array();
  for (const Charge::Run& run : job.charge->runs)
    json["charge"].push_back({{"kind", keyword(run.kind)}, {"sides", run.sides}, {"price", run.price}});
}

void read_charge(const RecordReader& record, Job& job) {
  if (const auto charged = record.object("charged"))
    job.charged =
        Amounts{charged->count("sides"), charged->count("color_sides"), charged->number("cost", INT64_MAX)};
  if (record.find("charge") == nullptr) return;
  job.charge.emplace();
  for (const nlohmann::json& each : record.list("charge")) {
    const RecordReader run(each);
    job.charge->runs.push_back({run.word<SideKind>("kind"),
                                static_cast<int>(run.number("sides", most_stored_sides)),
                                run.number("price", highest_stored_price)});
  }
}

}  // namespace quire
