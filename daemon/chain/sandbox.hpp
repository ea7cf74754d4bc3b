#pragma once

#include <filesystem>
#include <vector>

#include "core/system/files.hpp"
#include "core/system/process.hpp"
#include "daemon/chain/plan.hpp"
#include "daemon/confine/confinement.hpp"

namespace quire {

using Paths = std::vector<std::filesystem::path>;

/// Where one pipeline of filters runs: its private folder, its ticket, its environment and its confinement.
class Sandbox {
 public:
  /// The folder is made in `scratch`. Of `grants`, only `read` and `hidden` are expected.
  Sandbox(const Ticket& ticket, const std::vector<Stage>& stages, const Paths& documents,
          const std::filesystem::path& scratch, FileGrants grants);

  /// How to start a stage here, but for its descriptors. It refers to this sandbox.
  [[nodiscard]] Launch launch(const Stage& stage, const Paths& files) const;

 private:
  const Ticket& ticket_;
  ScratchFolder folder_;
  std::vector<std::string> environment_;
  std::optional<Confinement> confinement_;
};

}  // namespace quire
