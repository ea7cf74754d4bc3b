// This file implements `quire backup` and `quire restore`.
#include <fcntl.h>
#include <fmt/core.h>

#include "core/base/failure.hpp"
#include "core/system/files.hpp"
#include "daemon/cli/admin/options.hpp"
#include "daemon/cli/admin/state_owner.hpp"
#include "daemon/cli/admin/terminal.hpp"
#include "daemon/cli/progress/progress_line.hpp"
#include "scheduler/backup/backup.hpp"

namespace quire {
namespace {

struct BackupOptions : AdminOptions {
  std::filesystem::path backup;
};

template <class Work>
auto as_owner_with_progress(const std::filesystem::path& state_dir, int file, Work work) {
  const StateOwnerScope owner(state_dir);
  ProgressLine line;
  const auto kibibytes = [](std::uint64_t bytes) { return static_cast<std::int64_t>((bytes + 1023) / 1024); };
  return work(state_dir, file, [&](std::uint64_t done, std::uint64_t total) {
    line.show(kibibytes(done), kibibytes(total), "KiB");
  });
}

void back_up(const BackupOptions& options) {
  const std::filesystem::path state_dir = load_settings(options.file).server.state_dir;
  if (exists(options.backup) && !std::filesystem::is_regular_file(options.backup))
    throw Failure(fmt::format("{} is not a file. Name a file for the backup.", options.backup.string()));
  std::error_code ignored;
  if (exists(options.backup) && equivalent(absolute(options.backup).parent_path(), state_dir, ignored))
    throw Failure(
        fmt::format("The backup would replace {}, which is in the state folder.", options.backup.string()));
  if (exists(options.backup) && std::filesystem::file_size(options.backup) > 0 &&
      !starts_like_backup(Descriptor::open(options.backup, O_RDONLY).get()))
    throw Failure(fmt::format("{} exists and is not a backup, so it is left as it is. Name another file.",
                              options.backup.string()));
  WholeFile file(options.backup, 0600);
  const std::size_t files = as_owner_with_progress(state_dir, file.fd(), write_backup);
  file.commit_durably();
  if (options.json)
    return print_json({{"files", files}, {"bytes", std::filesystem::file_size(options.backup)}});
  fmt::print("Wrote {}, with {} files from {}.\nIt holds documents and keys, so keep it private.\n",
             options.backup.string(), files, state_dir.string());
}

void restore(const BackupOptions& options) {
  const std::filesystem::path state_dir = load_settings(options.file).server.state_dir;
  const Descriptor file = Descriptor::open(options.backup, O_RDONLY | O_NONBLOCK);
  if (!is_regular_file(file.get())) throw Failure(fmt::format("{} is not a file.", options.backup.string()));
  const Restored restored = as_owner_with_progress(state_dir, file.get(), restore_backup);
  if (options.json)
    return print_json({{"files", restored.files},
                       {"unfinished_jobs", restored.unfinished_jobs},
                       {"replaced", restored.replaced.string()}});
  fmt::print("Restored {} files into {}.\n", restored.files, state_dir.string());
  if (!restored.replaced.empty())
    fmt::print("What was there before is now in {}. Remove that when you no longer need it.\n",
               restored.replaced.string());
  if (restored.unfinished_jobs > 0)
    fmt::print(
        "Unfinished jobs: {}. They go on when quired starts, even if they have printed since the backup.\n",
        restored.unfinished_jobs);
}

}  // namespace

void add_backup_commands(CLI::App& app) {
  const auto options = std::make_shared<BackupOptions>();
  CLI::App& backup =
      add_admin_command(app, "backup", "Save the jobs, accounts, audit log and keys in one file", *options);
  backup.add_option("--output", options->backup, "The file to write")->type_name("FILE")->required();
  backup.callback([options] { back_up(*options); });
  CLI::App& back =
      add_admin_command(app, "restore", "Bring a backup back, while quired is stopped", *options);
  back.add_option("FILE", options->backup, "What quire backup wrote")->type_name("")->required();
  back.callback([options] { restore(*options); });
}

}  // namespace quire
