#pragma once

#include <filesystem>
#include <nlohmann/json_fwd.hpp>
#include "scheduler/accounting/usage.hpp"
#include "scheduler/audit/report.hpp"

namespace quire {

/// What a record of the audit log tells of usage. It knows nothing of groups and costs.
UsageEntry usage_in(const AuditRecord& record);

/// Adds up the jobs that the filter takes. That comes from the store, unless the filter names a title, a
/// state or a time of day, which only the audit log knows. It may run beside the daemon.
UsageReport report_usage(const std::filesystem::path& state_dir, const AuditFilter& filter);

nlohmann::ordered_json usage_json(const UsageReport& report, const std::string& currency);
/// A row for each user, group, queue, printer and day, in the form of the audit log's CSV.
std::string usage_csv(const UsageReport& report);

}  // namespace quire
