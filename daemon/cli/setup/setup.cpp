#include "daemon/cli/setup/setup.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>
#include <iostream>

#include "conf/reader/section.hpp"
#include "core/base/encoding.hpp"
#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "core/language/catalogue.hpp"
#include "core/system/files.hpp"
#include "daemon/cli/admin/new_account.hpp"
#include "daemon/cli/admin/state_owner.hpp"
#include "daemon/cli/admin/terminal.hpp"
#include "daemon/cli/setup/locale.hpp"
#include "daemon/cli/setup/printer_choice.hpp"
#include "daemon/import/conf_text.hpp"
#include "scheduler/state/folder.hpp"

namespace quire {
namespace {

constexpr std::string_view none_found =
    "No printer was found. One on another subnet, or with Bonjour switched off, does not announce itself. "
    "Give "
    "its address instead, as in `quire setup --printer ipp://192.168.1.20/ipp/print`.";

bool is_interactive() {
  return isatty(STDIN_FILENO) != 0;
}

std::string ask(std::string_view question, const std::string& otherwise) {
  std::cerr << question << (otherwise.empty() ? " " : " [" + otherwise + "] ");
  std::string answer;
  if (!std::getline(std::cin, answer)) throw Failure("No answer was given, so nothing has been written.");
  return trim(answer).empty() ? otherwise : std::string(trim(answer));
}

bool agrees(std::string_view question) {
  return is_interactive() && ascii_lower(ask(question, "no")).starts_with('y');
}

std::vector<FoundPrinter> search_for_printers(const SetupOptions& options) {
  return find_printers(std::chrono::milliseconds(static_cast<int>(1000 * options.wait)));
}

std::vector<SetupPrinter> wanted_printers(SetupOptions& options, const std::optional<Media>& paper) {
  std::vector<FoundPrinter> found;
  const bool asks = options.printers.empty() && is_interactive();
  try {
    if (options.printers.empty() ||
        !std::all_of(options.printers.begin(), options.printers.end(), gives_address))
      found = search_for_printers(options);
  } catch (const Failure& failure) {
    if (!asks)
      throw failure.reworded(
          fmt::format("{} Or give each printer's address with --printer.", failure.what()));
    std::cerr << failure.what() << '\n';
  }
  if (asks) {
    if (!found.empty()) list_found_printers(found);
    std::string answer =
        found.empty()
            ? ask("No printer was found. Give the address of one, such as ipp://192.168.1.20/ipp/print:", "")
            : ask("Which printers? Give their numbers, or addresses.", "all");
    std::replace(answer.begin(), answer.end(), ',', ' ');
    options.printers = split(answer, ' ');
    std::erase(options.printers, "");
  }
  if (options.printers.empty()) options.printers = {"all"};
  auto printers = choose_printers(options.printers, found, paper);
  if (printers.empty()) throw Failure(std::string(none_found));
  return printers;
}

/// Looks for the one line, so that a mistake elsewhere in the file does not hide it.
std::optional<std::filesystem::path> state_folder_named_in(const std::filesystem::path& file) {
  constexpr std::size_t largest_file = 1 << 20;
  try {
    for (const std::string& line : split(decode_text(read_file(file, largest_file)), '\n')) {
      if (matches_pattern("state_dir*=*", trim(line)))
        return Section::parse(trim(line), file).path("state_dir");
    }
  } catch (const Failure&) {
    return std::nullopt;
  }
  return std::nullopt;
}

/// The jobs and accounts of a server that is running already stay where they are.
std::filesystem::path state_folder_for(const std::filesystem::path& file) {
  try {
    return load_settings(file).server.state_dir;
  } catch (const Failure&) {
    return state_folder_named_in(file).value_or(file == installed_settings() ? "/var/lib/quire" : "state");
  }
}

/// Returns the name under which the file that was there is kept, or an empty path if there was none.
std::filesystem::path write_settings(const std::filesystem::path& path, const std::string& text,
                                     bool replace) {
  WholeFile file(path);
  write_all(file.fd(), text);
  std::filesystem::path kept;
  struct stat old{};
  if (replace && stat(path.c_str(), &old) == 0) {
    for (int number = 1; kept.empty() || exists(kept); ++number)
      kept = fmt::format("{}.{}", path.string(), number);
    if (link(path.c_str(), kept.c_str()) != 0) fail_system("keep the old settings as " + kept.string());
    if (geteuid() == 0 && fchown(file.fd(), old.st_uid, old.st_gid) != 0)
      fail_system("write " + path.string());
  }
  // The daemon's own user has to read it, whatever the umask is.
  fchmod(file.fd(), kept.empty() ? 0644 : old.st_mode & 0777);
  file.commit_durably();
  return kept;
}

SetupChoices choices_for(SetupOptions& options) {
  SetupChoices choices{
      .state_dir = state_folder_for(options.file),
      .language = options.language.empty() ? locale_language() : language_in(options.language)};
  if (choices.language.empty())
    throw Failure(fmt::format("Quire does not speak \"{}\". Choose from: {}.", clean_text(options.language),
                              join(known_languages(), ", ")));
  const std::optional<Media> paper = options.paper.empty() ? locale_paper() : find_media(options.paper);
  if (!paper && !options.paper.empty())
    throw Failure(fmt::format("\"{}\" is not a paper size such as A4 or letter.", clean_text(options.paper)));
  choices.printers = wanted_printers(options, paper);
  choices.for_office = options.for_office;
  choices.admin = options.admin.empty() && !options.no_admin && is_interactive()
                      ? ask("A name for the first administrator?", "admin")
                      : options.admin;
  if (!choices.admin.empty()) check_account_name(choices.admin);
  return choices;
}

void report_setup(const SetupOptions& options, const SetupChoices& choices,
                  const std::filesystem::path& kept) {
  std::vector<std::string> queues;
  for (const SetupPrinter& printer : choices.printers) {
    queues.push_back(printer.queue);
    for (const auto& note : printer.notes)
      std::cerr << "quire: note on " << printer.queue << ": " << note << '\n';
  }
  queues.emplace_back(booklet_queue);
  if (options.json)
    return print_json(
        {{"file", options.file}, {"queues", queues}, {"admin", choices.admin}, {"kept", kept.string()}});
  fmt::print("Wrote {}, with these queues: {}.\n", options.file, join(queues, ", "));
  fmt::print("The language is {}, and the default paper of {} is {}.\n", choices.language, queues.front(),
             choices.printers.front().media);
  if (!kept.empty()) fmt::print("The settings that were there are kept as {}.\n", kept.string());
  if (!choices.admin.empty()) fmt::print("{} is the administrator.\n", choices.admin);
  fmt::print("Start Quire with `{}`, and then check it with `quire doctor`.\n",
             options.file == installed_settings() ? "systemctl restart quire" : "quired -c " + options.file);
}

}  // namespace

void discover_command(const SetupOptions& options) {
  const auto printers = search_for_printers(options);
  if (!options.json) return printers.empty() ? fmt::print("{}\n", none_found) : list_found_printers(printers);
  auto list = nlohmann::ordered_json::array();
  for (const FoundPrinter& printer : printers)
    list.push_back({{"name", printer.name},
                    {"model", printer.model},
                    {"location", printer.location},
                    {"uris", printer.uris}});
  print_json(list);
}

void setup_command(SetupOptions options) {
  const std::filesystem::path file = std::filesystem::absolute(options.file);
  if (access(file.parent_path().c_str(), W_OK) != 0)
    fail_system(fmt::format("write {} (use sudo, or name another file with -c)", options.file));
  if (exists(symlink_status(file)) && !options.replace) {
    options.replace =
        agrees(fmt::format("{} exists. Keep it under another name, and write a new one?", options.file));
    if (!options.replace)
      throw Failure(
          fmt::format("{} exists, and is left as it is. With --replace it is kept under another name, and -c "
                      "names another file.",
                      options.file));
  }
  const SetupChoices choices = choices_for(options);
  const std::string text = first_settings(choices);
  if (const std::string fault = fault_in_settings(text); !fault.empty()) throw Failure(fault);
  // All is asked for before anything is written. An account that exists keeps its password.
  const std::filesystem::path state_dir = file.parent_path() / choices.state_dir;
  const bool has_account = exists(state_dir / "accounts.db") && Accounts(state_dir).find(choices.admin);
  const std::string hash = choices.admin.empty() || has_account ? "" : read_new_password_hash();
  if (has_account)
    std::cerr << "quire: " << choices.admin << " has an account already, and keeps its password.\n";
  const std::filesystem::path kept = write_settings(options.file, text, options.replace);
  if (!hash.empty()) {
    become_state_owner(state_dir);
    make_state_folder(state_dir);
    Accounts(state_dir).put({choices.admin, hash});
  }
  report_setup(options, choices, kept);
}

}  // namespace quire
