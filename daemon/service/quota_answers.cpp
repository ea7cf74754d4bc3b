#include "daemon/service/quota_answers.hpp"

#include <fmt/core.h>
#include <cmath>
#include <nlohmann/json.hpp>
#include "core/base/text.hpp"
#include "daemon/log/log.hpp"

namespace quire {

nlohmann::ordered_json balances_view(PrintService& service, const std::string& user,
                                     const std::vector<std::string>& groups) {
  using Json = nlohmann::ordered_json;
  Json list = Json::array();
  for (const Balance& balance : service.spooler().balances(user, groups)) {
    const auto add = [&](const char* measure, const std::optional<std::int64_t>& limit,
                         std::int64_t Amounts::* part) {
      const auto shown = [&](std::int64_t amount) {
        return part == &Amounts::cost ? Json(units_of(amount)) : Json(amount);
      };
      if (!limit) return;
      list.push_back({{"quota", balance.quota.name},
                      {"measure", measure},
                      {"per", keyword(balance.quota.per)},
                      {"limit", shown(*limit)},
                      {"granted", shown(balance.granted.*part)},
                      {"used", shown(balance.used.*part)},
                      {"reserved", shown(balance.reserved.*part)},
                      {"left", shown(balance.left().*part)},
                      {"renewed", day_text(balance.renewed)},
                      {"currency", service.settings()->server.currency}});
    };
    add("pages", balance.quota.sides, &Amounts::sides);
    add("color_pages", balance.quota.color_sides, &Amounts::color_sides);
    add("cost", balance.quota.cost, &Amounts::cost);
  }
  return list;
}

Task<nlohmann::ordered_json> balance_answer(PrintService& service, Gate& gate, Peer peer, Caller caller,
                                            std::string user) {
  if (!user.empty() && user != caller.name) {
    enforce(check_admin(caller));
    caller = co_await gate.by_claim(peer, user);
  }
  const nlohmann::ordered_json view{{"user", caller.name},
                                    {"balances", balances_view(service, caller.name, caller.groups)}};
  co_return view;
}

Task<nlohmann::ordered_json> grant_answer(PrintService& service, Gate& gate, Peer peer, Caller caller,
                                          nlohmann::ordered_json arguments) {
  enforce(check_admin(caller));
  const auto amount = [&](const char* name, bool whole) {
    const double value = arguments.value(name, 0.0);
    if (std::abs(value) > largest_amount || (whole && value != std::floor(value)))
      throw Refusal(Denial::bad_request, fmt::format("\"{}\" is a {}number of at most {:.0f}.", name,
                                                     whole ? "whole " : "", largest_amount));
    return value;
  };
  const Amounts granted{std::llround(amount("pages", true)), std::llround(amount("color_pages", true)),
                        money_of(amount("cost", false))};
  const std::string name(trim(arguments.value("user", "")));
  if (name.empty() || granted == Amounts{})
    throw Refusal(Denial::bad_request, "A grant needs a user, and pages, colour pages or a cost.");
  const Caller user = co_await gate.by_claim(peer, name);
  if (service.spooler().balances(user.name, user.groups).empty())
    throw Refusal(Denial::not_possible, fmt::format("No quota covers {}.", user.name));
  service.spooler().account({.user = user.name, .time = current_time(), .granted = granted});
  log(Level::info, fmt::format("{} has granted {} {} pages, {} colour pages and {}.", caller.name, user.name,
                               granted.sides, granted.color_sides,
                               money_text(granted.cost, service.settings()->server.currency)));
  co_await service.confirm();
  co_return co_await balance_answer(service, gate, peer, caller, user.name);
}

}  // namespace quire
