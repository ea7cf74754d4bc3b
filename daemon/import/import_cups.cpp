#include "daemon/import/import_cups.hpp"

#include <fmt/core.h>
#include <algorithm>
#include <cmath>
#include <map>
#include "conf/settings/network.hpp"
#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "daemon/import/conf_text.hpp"
#include "daemon/import/queue_section.hpp"

namespace quire {
namespace {

/// A name that Quire's addresses can have, and that is not in `taken`.
std::string plain_queue_name(const std::string& given, std::set<std::string>& taken) {
  constexpr std::size_t room = 58;
  std::string stem = given;
  std::replace_if(
      stem.begin(), stem.end(), [](unsigned char c) { return std::isalnum(c) == 0 && c != '-'; }, '_');
  if (stem == given && !stem.empty() && stem.size() <= 63) return stem;
  stem = stem.empty() ? "queue" : stem.substr(0, room);
  std::string name = stem;
  for (int number = 2; !taken.insert(ascii_lower(name)).second; ++number)
    name = fmt::format("{}-{}", stem, number);
  return name;
}

std::string server_section(const std::vector<CupsBlock>& cupsd, const std::string& default_queue) {
  const CupsBlock& top = cupsd.front();
  std::string notes;
  std::vector<std::string> addresses;
  for (const auto& [directive, value] : top.directives) {
    if ((directive != "port" && directive != "listen") || value.starts_with('/')) continue;
    const auto address = ListenAddress::parse(parse_integer(value)                   ? "*:" + value
                                              : value.find(':') == std::string::npos ? value + ":631"
                                                                                     : value);
    if (!address)
      notes +=
          toml_comment(fmt::format("Not carried over: Listen {}. Give its IP address in \"listen\".", value));
    if (address && std::count(addresses.begin(), addresses.end(), address->text()) == 0)
      addresses.push_back(address->text());
  }
  std::erase_if(addresses, [all = addresses](const std::string& each) {
    return !each.starts_with('*') &&
           std::count(all.begin(), all.end(), "*" + each.substr(each.rfind(':'))) > 0;
  });
  std::string keys = addresses.empty() ? "" : fmt::format("listen = {}\n", toml_list(addresses));
  if (!default_queue.empty()) keys += fmt::format("default_queue = {}\n", toml_string(default_queue));
  auto names = split(top.value("servername") + " " + join(top.values("serveralias"), " "), ' ');
  std::erase(names, "");
  if (!names.empty()) keys += fmt::format("host_names = {}\n", toml_list(names));
  if (const auto kept = parse_integer(top.value("preservejobfiles")); kept > 0 && kept < 1 << 24)
    keys += fmt::format("keep_documents = \"{}s\"\n", *kept);
  else if (!matches_pattern("no", top.value("preservejobfiles")) && top.value("preservejobfiles") != "0")
    notes += toml_comment(
        R"(cupsd kept documents for a day or more, so that a job could be restarted. For the same, add keep_documents = "1d".)");
  if (matches_pattern("yes", top.value("browsing")) || matches_pattern("on", top.value("browsing")))
    notes += toml_comment("cupsd announced its shared queues. To announce all queues, add dnssd = true.");
  for (const CupsBlock& block : cupsd) {
    if (block.kind == "location" && block.name == "/" && !block.values("allow").empty())
      notes += toml_comment(fmt::format(
          R"(Not carried over: Allow {}. Quire answers the private networks and this machine's own, unless "allow_networks" says otherwise.)",
          join(block.values("allow"), ", ")));
  }
  return "[server]\n" + notes + keys +
         toml_comment(
             "Desktops that were set up for the cupsd leave options such as page ranges to the server.") +
         "replaces_cupsd = true\n";
}

/// CUPS counts on each queue by itself, and Quire over all of them, so the limits of one period are added up.
std::string quota_sections(const std::vector<const CupsBlock*>& queues) {
  const std::map<double, std::string> periods{{1, "day"}, {7, "week"}, {30, "month"}, {365, "year"}};
  std::map<std::string, std::pair<std::int64_t, std::vector<std::string>>> limits;
  for (const CupsBlock* queue : queues) {
    const std::int64_t pages =
        std::min<std::int64_t>(parse_integer(queue->value("pagelimit")).value_or(0), 1 << 30);
    const std::int64_t seconds = parse_integer(queue->value("quotaperiod")).value_or(0);
    if (pages <= 0) continue;
    const double days = seconds > 0 ? static_cast<double>(seconds) / 86400 : 365;
    const auto nearest = std::min_element(periods.begin(), periods.end(), [&](const auto& a, const auto& b) {
      return std::abs(std::log(a.first / days)) < std::abs(std::log(b.first / days));
    });
    limits[nearest->second].first += pages;
    limits[nearest->second].second.push_back(
        fmt::format("{} pages {} on {}", pages,
                    seconds > 0 ? fmt::format("in {} seconds", seconds) : "in all", queue->name));
  }
  std::string text;
  for (const auto& [period, limit] : limits) {
    text += fmt::format("\n[quota.per-{0}]\n{1}users = [\"*\"]\npages = {2}\nper = \"{0}\"\n", period,
                        toml_comment(fmt::format("cupsd allowed each user {}. This quota counts the pages of "
                                                 "all queues together, by the calendar.",
                                                 join(limit.second, ", and "))),
                        std::min<std::int64_t>(limit.first, 1 << 30));
  }
  return text;
}

std::string banner_section(const std::string& name) {
  std::string word = name == "topsecret" ? "top secret" : name;
  std::transform(word.begin(), word.end(), word.begin(), [](unsigned char c) { return std::toupper(c); });
  return fmt::format(
      "\n[banner.{0}]\nlayout = \"standard\"\n\n[[banner.{0}.line]]\ntext = \"{1}\"\nsize = 36\n", name,
      word);
}

std::vector<CupsBlock> queue_blocks(const std::filesystem::path& folder) {
  std::vector<CupsBlock> queues;
  for (const auto& [file, kind] :
       {std::pair("printers.conf", "printer"), std::pair("classes.conf", "class")}) {
    for (CupsBlock& block : read_cups_conf(folder / file)) {
      if (block.kind.ends_with(kind)) queues.push_back(std::move(block));
    }
  }
  if (queues.empty())
    throw Failure(fmt::format("{} has no printers.conf with a printer in it.", folder.string()));
  return queues;
}

}  // namespace

std::string import_cups(const std::filesystem::path& folder) {
  const std::vector<CupsBlock> blocks = queue_blocks(folder);
  std::set<std::string> taken;
  for (const CupsBlock& block : blocks) {
    if (!taken.insert(ascii_lower(block.name)).second)
      throw Failure(fmt::format("Two queues are named {}.", clean_text(block.name)));
  }
  std::map<std::string, std::string> printers;
  std::vector<const CupsBlock*> carried;
  std::set<std::string> banners;
  std::set<std::string> uuids;
  std::string queues;
  std::string default_queue;
  for (const CupsBlock& block : blocks) {
    std::vector<std::string> members;
    for (const auto& member : block.values("printer")) {
      const auto found = printers.find(ascii_lower(member));
      if (found != printers.end() && std::count(members.begin(), members.end(), found->second) == 0)
        members.push_back(found->second);
    }
    // A queue that was made by copying another's block has the same UUID, and gets a new one.
    CupsBlock own = block;
    if (!uuids.insert(ascii_lower(block.value("uuid"))).second) own.directives.emplace_back("uuid", "");
    const std::string name = plain_queue_name(block.name, taken);
    QueueSection section = import_queue(own, name, members, folder);
    queues += "\n" + section.text;
    if (!section.usable) continue;
    carried.push_back(&block);
    banners.merge(section.banners);
    if (block.kind.ends_with("printer")) printers[ascii_lower(block.name)] = name;
    if (block.kind.starts_with("default")) default_queue = name;
  }
  if (carried.empty()) throw Failure("No queue can be carried over:" + queues);
  std::string text = toml_comment(
      fmt::format("These settings were made from CUPS's files in {}. Read the comments before you use them.",
                  folder.string()));
  text += "\n" + server_section(read_cups_conf(folder / "cupsd.conf"), default_queue) + queues +
          quota_sections(carried);
  for (const auto& banner : banners) text += banner_section(banner);
  if (const std::string fault = fault_in_settings(text); !fault.empty())
    throw Failure("The queues cannot be carried over together. " + fault);
  return text;
}

}  // namespace quire
