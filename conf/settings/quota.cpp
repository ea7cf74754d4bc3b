#include "conf/settings/quota.hpp"

#include "conf/reader/section.hpp"
#include "core/base/text.hpp"

namespace quire {

std::vector<Quota> read_quotas(const Section& root) {
  std::vector<Quota> quotas;
  const Section all = root.table("quota");
  for (const auto& name : all.keys()) {
    const Section section = all.table(name);
    section.allow_only(
        {"users", "groups", "except_users", "except_groups", "pages", "color_pages", "cost", "per"});
    const Quota& quota = quotas.emplace_back(
        Quota{clean_text(name, 63),
              {read_filled_list(section, "users"), read_filled_list(section, "groups")},
              {read_filled_list(section, "except_users"), read_filled_list(section, "except_groups")},
              section.integer("pages", 0, 1 << 30),
              section.integer("color_pages", 0, 1 << 30),
              read_money(section, "cost"),
              section.choice<QuotaPeriod>("per").value_or(QuotaPeriod::month)});
    if (quota.people.empty())
      section.fail("users", R"(The quota covers nobody. Give it "users" or "groups", as in users = ["*"].)");
    if (!quota.sides && !quota.color_sides && !quota.cost)
      section.fail("pages", R"(The quota limits nothing. Give it "pages", "color_pages" or "cost".)");
    if (!section.has("per"))
      section.fail("per", R"(The quota needs a period: per = "day", "week", "month" or "year".)");
  }
  return quotas;
}

}  // namespace quire
