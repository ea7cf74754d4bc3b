#pragma once

#include <string>

namespace quire {

/// The arguments of `quire optimize`.
struct OptimizeRequest {
  std::string input;
  std::string output;
  std::string format = "pdf";
  std::string measure = "bytes";
  bool json = false;
  bool pdf_only = false;
};

void optimize_command(const OptimizeRequest& request);

}  // namespace quire
