// These commands manage built-in accounts and personal URLs. They work whether or not the daemon is running.

#include <fmt/core.h>

#include <iostream>

#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "daemon/cli/admin/new_account.hpp"
#include "daemon/cli/admin/options.hpp"
#include "daemon/cli/admin/terminal.hpp"
#include "daemon/identity/accounts/accounts.hpp"
#include "daemon/identity/accounts/system_account.hpp"
#include "scheduler/jobs/job.hpp"
#include "scheduler/state/folder.hpp"

namespace quire {
namespace {

struct UserOptions : AdminOptions {
  std::string name;
  std::vector<std::string> groups;
  std::string host;
  bool remove = false;
};

using UserCommand = void (*)(const UserOptions&, const Settings&, Accounts&);

Account existing_account(const UserOptions& options, Accounts& accounts) {
  const auto account = accounts.find(options.name);
  if (!account) throw Failure(fmt::format("There is no account \"{}\".", clean_text(options.name)));
  return *account;
}

void confirm(const UserOptions& options, std::string_view what) {
  if (options.json) return print_json({{"name", options.name}});
  std::cout << what << ' ' << clean_text(options.name) << ".\n";
}

void add_user(const UserOptions& options, const Settings& /*settings*/, Accounts& accounts) {
  check_account_name(options.name);
  for (const auto& group : options.groups) check_account_name(group);
  if (accounts.find(options.name))
    throw Failure(
        fmt::format("There is an account \"{}\". `quire user password` changes its password.", options.name));
  accounts.put({options.name, read_new_password_hash(), options.groups});
  confirm(options, "Added");
}

void change_password(const UserOptions& options, const Settings& /*settings*/, Accounts& accounts) {
  Account account = existing_account(options, accounts);
  account.hash = read_new_password_hash();
  accounts.put(account);
  confirm(options, "Changed the password of");
}

void change_groups(const UserOptions& options, const Settings& /*settings*/, Accounts& accounts) {
  Account account = existing_account(options, accounts);
  for (const auto& group : options.groups) check_account_name(group);
  account.groups = options.groups;
  accounts.put(account);
  confirm(options, "Set the groups of");
}

void remove_user(const UserOptions& options, const Settings& /*settings*/, Accounts& accounts) {
  accounts.remove(existing_account(options, accounts).name);
  confirm(options, "Removed");
}

void list_users(const UserOptions& options, const Settings& /*settings*/, Accounts& accounts) {
  std::map<std::string, nlohmann::ordered_json> users;
  const auto entry = [&](const std::string& name) -> nlohmann::ordered_json& {
    const nlohmann::ordered_json bare{
        {"name", name}, {"account", false}, {"groups", std::vector<std::string>()}, {"url_issued", nullptr}};
    return users.try_emplace(ascii_lower(name), bare).first->second;
  };
  for (const Account& account : accounts.all()) {
    entry(account.name)["account"] = true;
    entry(account.name)["groups"] = account.groups;
  }
  for (const PersonalUrl& url : accounts.personal_urls())
    entry(url.user)["url_issued"] = iso_time(Time(std::chrono::seconds(url.created)));
  auto list = nlohmann::ordered_json::array();
  for (const auto& [name, user] : users) list.push_back(user);
  options.json ? print_json(list) : print_table(list, {"name", "account", "groups", "url_issued"});
}

void issue_url(const UserOptions& options, const Settings& settings, Accounts& accounts) {
  check_account_name(options.name);
  const auto account = accounts.find(options.name);
  const std::string name = account ? account->name : options.name;
  AccountKind kind = AccountKind::built_in;
  if (!account) kind = find_system_account(name) ? AccountKind::system : AccountKind::none;
  const std::string token = accounts.issue_token(name, kind);
  const std::string authority = options.host.empty() ? public_authority(settings.server) : options.host;
  auto urls = nlohmann::ordered_json::array();
  for (const Queue& queue : settings.queues)
    urls.push_back({{"name", name},
                    {"queue", queue.name},
                    {"url", "ipps://" + authority + personal_path(token, queue.name)}});
  options.json ? print_json(urls) : print_table(urls, {"queue", "url"});
}

template <ReleaseCodeKind Kind>
void set_release_code(const UserOptions& options, const Settings& /*settings*/, Accounts& accounts) {
  constexpr std::size_t shortest_badge = 4;
  check_account_name(options.name);
  const auto account = accounts.find(options.name);
  const std::string name = account ? account->name : options.name;
  const AccountKind kind = account                     ? AccountKind::built_in
                           : find_system_account(name) ? AccountKind::system
                                                       : AccountKind::none;
  const std::string code =
      options.remove ? ""
                     : std::string(trim(read_password(
                           Kind == ReleaseCodeKind::pin ? "PIN: " : "Hold the badge to the reader: ")));
  if (!options.remove && Kind == ReleaseCodeKind::pin && !fault_in_pin(code).empty())
    throw Failure(fault_in_pin(code));
  if (!options.remove && code.size() < shortest_badge)
    throw Failure(
        fmt::format("A badge has at least {} characters. Give it on standard input.", shortest_badge));
  accounts.set_release_code(Kind, name, kind, code);
  confirm(options, fmt::format("{} the {} of", options.remove ? "Removed" : "Set", keyword(Kind)));
}

void revoke_url(const UserOptions& options, const Settings& /*settings*/, Accounts& accounts) {
  if (!accounts.revoke_token(options.name))
    throw Failure(fmt::format("\"{}\" has no personal URL.", clean_text(options.name)));
  confirm(options, "Revoked the personal URL of");
}

}  // namespace

void add_user_commands(CLI::App& app) {
  const auto options = std::make_shared<UserOptions>();
  CLI::App& user =
      *app.add_subcommand("user", "Manage built-in accounts and personal URLs")->require_subcommand(1);
  const auto add = [&](const std::string& name, const std::string& description,
                       UserCommand run) -> CLI::App& {
    CLI::App& command = add_admin_command(user, name, description, *options);
    if (run != list_users) command.add_option("name", options->name, "The user's name")->required();
    command.callback([options, run] {
      const Settings settings = enter_state_folder(*options);
      make_state_folder(settings.server.state_dir);
      Accounts accounts(settings.server.state_dir);
      run(*options, settings, accounts);
    });
    return command;
  };
  add("add", "Add an account; its password is read from standard input", add_user)
      .add_option("-g,--group", options->groups, "A group that it is in; may be repeated")
      ->allow_extra_args(false);
  add("password", "Change an account's password", change_password);
  add("groups", "Replace an account's groups", change_groups)
      .add_option("group", options->groups, "The groups");
  add("remove", "Remove an account and its personal URL", remove_user);
  add("list", "List the accounts, and who has a personal URL", list_users);
  add("url", "Issue a personal print URL, in place of the user's last", issue_url)
      .add_option("--host", options->host, "The server as the user reaches it")
      ->type_name("HOST:PORT");
  add("badge", "Give a user a badge for releasing jobs; it is read from standard input",
      set_release_code<ReleaseCodeKind::badge>)
      .add_flag("--remove", options->remove, "Take it away instead");
  add("pin", "Give a user a PIN for releasing jobs; it is read from standard input",
      set_release_code<ReleaseCodeKind::pin>)
      .add_flag("--remove", options->remove, "Take it away instead");
  add("revoke", "Revoke a personal print URL", revoke_url);
}

}  // namespace quire
