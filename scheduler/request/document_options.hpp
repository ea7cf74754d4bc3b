#pragma once

#include "scheduler/request/resolve.hpp"

namespace quire {

/// Resolves a request together with the options that a driver wrote into its document. Each of those applies
/// only if the request has no such attribute, and only if a client could have asked for it.
Resolution resolve_with_document(const Queue& queue, Printer printer, const JobFacts& job,
                                 JobAttributes attributes, const JobAttributes& from_document);

}  // namespace quire
