#pragma once

#include <deque>
#include <functional>
#include <optional>

#include "filters/read/input.hpp"
#include "filters/sheet/page.hpp"

namespace quire {

struct ReadContext {
  const Ticket& ticket;
  Waiter& waiter;
  const Typesetter& typesetter;
  /// If this is set, the caller wants each page as soon as it has been read, and will not keep it.
  bool page_by_page = false;
  /// If this is set, the pages before an error are delivered before the error is thrown.
  bool salvage = false;
  /// This is set for a file that a break rule inserts. No rule fires inside such a file.
  bool inserted = false;
};

/// Gives a document's next page, or nothing at its end. Throws a Failure where the document breaks off.
using Reader = std::function<std::optional<Page>()>;

/// Opens the reader for the input's format. Throws a Failure that names the cause if the format cannot be
/// marked.
Reader open_reader(Input input, const ReadContext& context);

/// Merges CSV documents, as one, with the ticket's template. Every value is checked before the first page.
Reader read_merge(std::deque<Input> inputs, const ReadContext& context);

// Each of these functions opens the reader for one format.
Reader read_postscript(Input input, const ReadContext& context);
Reader read_picture(Input input, const ReadContext& context);
Reader read_text(Input input, const ReadContext& context);

}  // namespace quire
