// What the API and the control socket both answer about quotas.

#pragma once

#include <nlohmann/json_fwd.hpp>
#include "daemon/identity/gate.hpp"
#include "daemon/service/print_service.hpp"

namespace quire {

nlohmann::ordered_json balances_view(PrintService& service, const std::string& user,
                                     const std::vector<std::string>& groups);

/// The balances of the caller if `user` is empty. Only an administrator may ask for another's.
Task<nlohmann::ordered_json> balance_answer(PrintService& service, Gate& gate, Peer peer, Caller caller,
                                            std::string user);

/// Grants the "user" so many "pages", "color_pages" and so much "cost", and gives the new balances.
Task<nlohmann::ordered_json> grant_answer(PrintService& service, Gate& gate, Peer peer, Caller caller,
                                          nlohmann::ordered_json arguments);

}  // namespace quire
