#pragma once

#include <array>
#include <string_view>

namespace quire {

// What a backup holds of the state folder. Everything else there is temporary, or is not Quire's.

inline constexpr std::string_view backup_label = "quire-backup";
inline constexpr int backup_version = 1;

/// The folders come before the audit log on purpose. A job's record is written before its documents are
/// removed, so a backup that lacks the documents has the record.
inline constexpr std::array<std::string_view, 4> state_subfolders{"spool", "document-passwords", "policy",
                                                                  "printers"};
inline constexpr std::array<std::string_view, 3> plain_state_files{"audit.jsonl", "secret", "tls.pem"};
inline constexpr std::array<std::string_view, 2> state_databases{"accounts.db", "jobs.db"};

}  // namespace quire
