#pragma once

#include <functional>
#include <optional>

#include "filters/impose/side_builder.hpp"

namespace quire {

/// Gathers pages into sheets, and makes the copies. A side goes out as soon as the order allows.
class Imposer {
 public:
  using Emit = std::function<void(Side)>;
  using MakeSeparator = std::function<MarkedPage()>;

  Imposer(const Ticket& ticket, int copies, const Studio& studio, Emit emit, MakeSeparator separator);

  void add(MarkedPage page);
  /// Puts pages between the document's: on sheets of their own, or into the book if there is one.
  void insert(std::vector<MarkedPage> pages);
  /// The next page starts a new sheet, or a new book.
  void end_document();
  /// The next page does not share a leaf with the last, since they go to different people.
  void end_record();
  /// Sends all that is left, and the further copies.
  void finish();
  /// Sends the loose sheet in hand, when a document breaks off.
  void salvage();
  /// Sends pages that belong to the job and not to a copy, such as a banner, on sheets of their own.
  void send_apart(std::vector<MarkedPage> pages);

 private:
  [[nodiscard]] std::vector<Gathering> own_sheets(std::vector<MarkedPage> pages) const;
  void close(Gathering section);
  void close_open();
  void send(const Gathering& section, int times, bool first_copy, bool skip_front = false);
  void send_separator(bool at_start, int copy);
  void begin_first_set();

  const Ticket& ticket_;
  /// One of the two is 1.
  int sets_;
  int repeats_;
  SideBuilder builder_;
  Emit emit_;
  MakeSeparator separator_;
  std::optional<Gathering> open_;
  bool front_sent_ = false;
  bool begun_ = false;
  /// Loose sheets keep one grid through a document.
  std::optional<Grid> grid_;
  /// For further copies, or for reverse order.
  std::vector<Gathering> kept_;
  long sides_in_set_ = 0;
};

}  // namespace quire
