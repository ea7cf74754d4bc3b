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
  /// Each page is wanted as soon as it has been read, and will not be kept.
  bool page_by_page = false;
  /// The pages before an error are wanted too.
  bool salvage = false;
  /// A break rule's file, in which no rule fires.
  bool inserted = false;
};

/// Gives a document's next page, or nothing at its end. Throws a Failure where the document breaks off.
using Reader = std::function<std::optional<Page>()>;

/// Throws a Failure that names the cause for a format that cannot be marked.
Reader open_reader(Input input, const ReadContext& context);

/// Merges CSV documents, as one, with the ticket's template. Every value is checked before the first page.
Reader read_merge(std::deque<Input> inputs, const ReadContext& context);

// One for each format.
Reader read_postscript(Input input, const ReadContext& context);
Reader read_picture(Input input);
Reader read_text(Input input, const ReadContext& context);

}  // namespace quire
