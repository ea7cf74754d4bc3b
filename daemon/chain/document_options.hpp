#pragma once

#include "daemon/chain/run.hpp"
#include "scheduler/request/attributes.hpp"

namespace quire {

/// Returns the options that a driver wrote into the PJL or PostScript of a job's only document. A confined
/// filter reads them, and is started only for such a document. It blocks, and throws a Failure.
JobAttributes read_document_options(const ChainJob& job, ChainControl& control);

}  // namespace quire
