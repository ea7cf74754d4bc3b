#include "daemon/import/queue_section.hpp"

#include <fmt/core.h>
#include <algorithm>
#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "daemon/import/conf_text.hpp"
#include "daemon/printers/driver.hpp"
#include "daemon/printers/ppd_features.hpp"
#include "daemon/printers/ppd_meanings.hpp"
#include "scheduler/request/cups_options.hpp"
#include "scheduler/request/draft.hpp"
#include "scheduler/request/resolve.hpp"

namespace quire {
namespace {

/// CUPS's ipp backend takes http:// for ipp://, but with HTTP's port.
std::string device_for(std::string uri) {
  for (const auto& [old, scheme, port] :
       {std::tuple("http://", "ipp://", ":80"), std::tuple("https://", "ipps://", ":443")}) {
    if (!uri.starts_with(old)) continue;
    uri.erase(0, std::string_view(old).size());
    const std::size_t path = std::min(uri.find('/'), uri.size());
    const std::size_t last = uri.find_last_of(":]@", path);
    return scheme + (last != std::string::npos && uri[last] == ':' ? uri : uri.insert(path, port));
  }
  return uri;
}

class QueueImport {
 public:
  QueueImport(const CupsBlock& block, std::string name) : block_(block), name_(std::move(name)) {}

  QueueSection run(const std::vector<std::string>& members, const std::filesystem::path& folder) {
    if (block_.kind.ends_with("class") ? !take_members(members) : !take_device(folder))
      return {toml_comment(fmt::format("{} is not carried over. {}", block_.name, join(notes_, " "))), false};
    if (name_ != block_.name) set("cups_name", toml_string(block_.name));
    for (const auto& [directive, key] :
         {std::pair("info", "description"), std::pair("location", "location"), std::pair("uuid", "uuid")}) {
      if (!block_.value(directive).empty()) set(key, toml_string(block_.value(directive)));
    }
    take_banners();
    take_defaults();
    take_access();
    note_the_rest();
    std::string text = fmt::format("[queue.{}]\n", name_);
    for (const auto& note : notes_) text += toml_comment(note);
    return {text + keys_ + defaults_ + rules_, true, banners_};
  }

 private:
  /// Each setting is tried, so that one which Quire refuses becomes a comment.
  bool accepts(const std::string& lines, const std::string& what) {
    const std::string fault = fault_in_settings(
        fmt::format("[queue.q]\n{}\n{}", lines.starts_with("device") ? "" : device_, lines));
    if (!fault.empty()) notes_.push_back(fmt::format("Not carried over: {}. {}", what, fault));
    return fault.empty();
  }

  bool set(const std::string& key, const std::string& value) {
    const std::string line = fmt::format("{} = {}\n", key, value);
    const bool accepted = accepts(line, key == "device" ? "the device" : key + " = " + value);
    if (accepted) keys_ += line;
    return accepted;
  }

  bool take_members(const std::vector<std::string>& members) {
    if (members.empty()) notes_.emplace_back("None of its printers is.");
    if (members.size() < block_.values("printer").size())
      notes_.emplace_back("Printers that are not carried over are left out of the pool.");
    keys_ += fmt::format("pool = {}\n", toml_list(members));
    return !members.empty();
  }

  bool take_device(const std::filesystem::path& folder) {
    std::string uri = device_for(block_.value("deviceuri"));
    if (uri.starts_with("implicitclass:")) {
      notes_.emplace_back(
          "cups-browsed made it for a printer on the network. Add that printer by its own address.");
      return false;
    }
    if (uri.empty() || uri.starts_with("file:")) {
      notes_.push_back(fmt::format("cupsd wrote its jobs to {}. Quire stores each in a folder instead.",
                                   uri.empty() ? "nowhere" : uri));
      uri = "dir:" + name_;
    }
    if (!set("device", toml_string(uri))) return false;
    device_ = keys_;
    if (uri.starts_with("dnssd:") || uri.find("._tcp.") != std::string::npos)
      notes_.emplace_back("Give the printer's own ipp:// address in place of this name. ippfind shows it.");
    if (matches_pattern("*://*:*@*", uri))
      notes_.emplace_back("The device has a password, so let only root and Quire read this file.");
    take_ppd(folder / "ppd" / (block_.name + ".ppd"), uri.starts_with("ipp"));
    return true;
  }

  void take_ppd(const std::filesystem::path& file, bool speaks_ipp) {
    std::error_code ignored;
    if (block_.name.find('/') != std::string::npos || !std::filesystem::exists(file, ignored)) {
      if (!speaks_ipp)
        notes_.emplace_back(
            R"(It had no driver, so cupsd passed jobs on as they came. Quire sends PDF, unless "format" names another language.)");
      return;
    }
    try {
      const Ppd ppd = read_ppd(file);
      meanings_ = ppd_meanings(ppd);
      // Quire asks an IPP printer what it can do, which is all that such a PPD has to say.
      const bool driverless = speaks_ipp && (matches_pattern("*IPP Everywhere*", block_.value("makemodel")) ||
                                             matches_pattern("*driverless*", block_.value("makemodel")));
      take_ppd_defaults(ppd);
      if (driverless) return;
      printer_ = printer_from_ppd(file);
      if (set("ppd", toml_string(std::filesystem::absolute(file).string())))
        notes_.emplace_back(
            "Quire's user has to be able to read the PPD. Copy it beside the settings before CUPS is "
            "purged.");
    } catch (const Failure& failure) {
      notes_.push_back(fmt::format(
          R"(Not carried over: the driver. {} Quire sends PDF, unless "format" names another language.)",
          failure.what()));
    }
  }

  void take_ppd_defaults(const Ppd& ppd) {
    for (const char* name : {"PageSize", "InputSlot", "MediaType", "OutputBin", "cupsPrintQuality"}) {
      const PpdOption* option = ppd.find({name});
      // The first choice is the one that a printer makes by itself.
      if (option != nullptr && !option->choices.empty() &&
          (option->name == "PageSize" ||
           (option->preset != option->choices.front().name && option->preset != "Normal")) &&
          option->preset != "Unknown")
        options_[name] = option->preset;
    }
    if (const Sides sides = sides_asked(ppd, {}); sides != Sides::one_sided)
      options_["sides"] = keyword(sides);
    if (ppd.color && color_asked(ppd, {}) == ColorMode::monochrome)
      options_["print-color-mode"] = "monochrome";
    for (const PpdOption& option : ppd.options) {
      const auto meaning = meanings_.find(ascii_lower(option.name + "=" + option.preset));
      if (meaning != meanings_.end() && meaning->second.contains("finishings"))
        options_[option.name] = option.preset;
    }
  }

  void take_defaults() {
    for (const auto& option : block_.values("option")) {
      const std::size_t space = std::min(option.find(' '), option.size());
      options_[option.substr(0, space)] = trim(std::string_view(option).substr(space));
    }
    JobAttributes attributes = from_cups_options(options_, printer_, meanings_);
    if (attributes.contains("print-color-mode") && attributes["print-color-mode"] == "color")
      attributes.erase("print-color-mode");
    for (const char* key : {"media", "sides"}) {
      if (const auto given = attributes.extract(key)) set(key, toml_string(given.mapped()));
    }
    for (const auto& [name, value] : attributes) {
      const std::string line = fmt::format(
          "{} = {}\n", contains(job_attribute_names(), name) ? name : toml_string(name), toml_string(value));
      if (accepts("[queue.q.defaults]\n" + line, fmt::format("the default {}={}", name, value)))
        defaults_ += line;
    }
    if (!defaults_.empty()) defaults_ = fmt::format("\n[queue.{}.defaults]\n{}", name_, defaults_);
  }

  void take_banners() {
    auto names = split(ascii_lower(block_.value("jobsheets")), ' ');
    names.resize(2);
    const std::size_t without = keys_.size();
    for (const auto& [key, banner] :
         {std::pair("start_banner", names[0]), std::pair("end_banner", names[1])}) {
      if (banner.empty() || banner == "none") continue;
      const bool has_word =
          contains(spelled("classified", "confidential", "secret", "topsecret", "unclassified"), banner);
      if (has_word) banners_.insert(banner);
      if (!has_word && banner != "standard")
        notes_.push_back(fmt::format("The banner {} becomes Quire's standard one.", banner));
      keys_ += fmt::format("{} = {}\n", key, toml_string(has_word ? banner : "standard"));
    }
    // In CUPS, a job can do without its queue's banners.
    if (keys_.size() > without) set("job_sheets", toml_string("choose"));
  }

  void deny(const char* condition, const std::vector<std::string>& values, const char* sentence) {
    if (!values.empty())
      rules_ += fmt::format("\n[[queue.{}.rule]]\n{} = {}\ndeny = {}\n", name_, condition, toml_list(values),
                            toml_string(sentence));
  }

  void take_access() {
    const auto named = [&](const char* directive, bool groups) {
      std::vector<std::string> names;
      for (const auto& each : block_.values(directive)) {
        if (each.starts_with('@') == groups && !clean_text(each.substr(groups ? 1 : 0)).empty())
          names.push_back(each.substr(groups ? 1 : 0));
      }
      return names;
    };
    if (!named("allowuser", false).empty()) set("allow_users", toml_list(named("allowuser", false)));
    if (!named("allowuser", true).empty()) set("allow_groups", toml_list(named("allowuser", true)));
    deny("user", named("denyuser", false), "You may not print to this queue.");
    deny("group", named("denyuser", true), "You may not print to this queue.");
    if (ascii_lower(block_.value("shared")) == "no")
      deny("except_network", {"127.0.0.0/8", "::1"}, "This queue is not shared with other machines.");
    const std::string policy = block_.value("oppolicy");
    if (policy == "authenticated" || policy == "kerberos") {
      set("verify_by", toml_list({"password"}));
      notes_.emplace_back(
          R"(Users have to sign in. Give them accounts with "quire user add", or set "pam_service".)");
    }
    if (!contains(spelled("", "default", "authenticated"), policy))
      notes_.push_back(fmt::format("Not carried over: the rules of the policy {}.", policy));
  }

  void note_the_rest() {
    if (ascii_lower(block_.value("state")) == "stopped")
      notes_.push_back(fmt::format("It was stopped. To keep it so, run: quire pause {}", name_));
    if (ascii_lower(block_.value("accepting")) == "no")
      notes_.push_back(fmt::format("It was rejecting jobs. To keep it so, run: cupsreject {}", block_.name));
    if (!contains(spelled("", "retry-job", "retry-current-job"), block_.value("errorpolicy")))
      notes_.push_back(fmt::format("Not carried over: ErrorPolicy {}. Quire tries a job again, or holds it.",
                                   block_.value("errorpolicy")));
    if (parse_integer(block_.value("klimit")).value_or(0) > 0)
      notes_.push_back(fmt::format("Not carried over: KLimit {}. Quotas count pages or money, and not bytes.",
                                   block_.value("klimit")));
    for (const auto& [directive, name] :
         {std::pair("portmonitor", "PortMonitor"), std::pair("geolocation", "GeoLocation"),
          std::pair("organization", "Organization"), std::pair("organizationalunit", "OrganizationalUnit"),
          std::pair("authinforequired", "AuthInfoRequired")}) {
      if (!contains(spelled("", "none"), block_.value(directive)))
        notes_.push_back(fmt::format("Not carried over: {} {}", name, block_.value(directive)));
    }
  }

  const CupsBlock& block_;
  std::string name_;
  /// The line with which other settings are tried. A pool's are tried on a queue with a device.
  std::string device_ = R"(device = "dir:out")";
  std::string keys_;
  std::string defaults_;
  std::string rules_;
  std::vector<std::string> notes_;
  std::set<std::string> banners_;
  /// The queue's default options, in CUPS's words.
  JobAttributes options_;
  Printer printer_;
  PpdMeanings meanings_;
};

}  // namespace

QueueSection import_queue(const CupsBlock& block, const std::string& name,
                          const std::vector<std::string>& members, const std::filesystem::path& folder) {
  return QueueImport(block, name).run(members, folder);
}

}  // namespace quire
