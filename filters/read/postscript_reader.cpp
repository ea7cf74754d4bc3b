// PostScript is interpreted once, by a child, into PDF: a compact form whose pages can be taken in any order.
// Marks go onto those pages here, where the program cannot reach them. See filters/ghostscript/interpret.hpp
// for what the child says.

#include <fcntl.h>
#include <fmt/core.h>

#include <map>

#include "core/base/text.hpp"
#include "core/system/files.hpp"
#include "filters/io/conversation.hpp"
#include "filters/pdf/document.hpp"
#include "filters/read/reader.hpp"

namespace quire {
namespace {

class PostScriptPages {
 public:
  PostScriptPages(const std::pair<Descriptor, Descriptor>& source, const ReadContext& context)
      : context_(context),
        interpreter_({"--interpret", folder_.path().string(), context.page_by_page ? "pages" : "whole",
                      context.inserted ? "inserted" : "document"},
                     source.second.get(), {source.first.get(), receipts_.read.get()}) {
    if (context.page_by_page) context.waiter.set_wind_down([this] { run_ahead(); });
  }
  PostScriptPages(const PostScriptPages&) = delete;
  PostScriptPages& operator=(const PostScriptPages&) = delete;
  ~PostScriptPages() {
    if (context_.page_by_page) context_.waiter.set_wind_down({});
  }

  std::optional<Page> next() {
    while (!ended_ && (taken_ == finished_ || !context_.page_by_page)) listen();
    if (error_ && (taken_ == finished_ || !context_.salvage)) throw Failure(*error_);
    if (taken_ == finished_) return std::nullopt;
    ++taken_;
    if (context_.page_by_page) send_receipts(taken_);
    if (context_.page_by_page || !document_) {
      const auto file = folder_.path() / fmt::format("{}.pdf", context_.page_by_page ? taken_ : 1);
      document_ = PdfDocument::open(Descriptor::open(file, O_RDONLY));
      std::filesystem::remove(file);
    }
    const int index = context_.page_by_page ? 0 : taken_ - 1;
    if (index >= document_->page_count()) {
      throw error_.value_or(
          Failure(reason::unprintable, fmt::format("Ghostscript lost page {} of the document.", taken_)));
    }
    correct_rotation(index);
    Page page = document_->page(index, &context_.typesetter);
    page.fragment = fragment_;
    if (auto fired = breaks_.extract(taken_)) page.operator_breaks = std::move(fired.mapped());
    return page;
  }

 private:
  void send_receipts(int pages) {
    for (; !ended_ && receipts_sent_ < pages; ++receipts_sent_) write_all(receipts_.write.get(), "+");
  }

  /// An interpreter that has ended takes no memory while the job waits for its printer. That of a long
  /// document gets a second further in each turn.
  void run_ahead() {
    const auto end = std::chrono::steady_clock::now() + std::chrono::seconds(1);
    while (!ended_) {
      send_receipts(finished_);
      const auto left =
          std::chrono::ceil<std::chrono::milliseconds>(end - std::chrono::steady_clock::now()).count();
      pollfd answer{interpreter_.fd(), POLLIN, 0};
      if (left <= 0 || (!interpreter_.has_line() && poll(&answer, 1, static_cast<int>(left)) <= 0)) return;
      try {
        listen();
      } catch (const Failure& failure) {
        if (context_.waiter.interrupted()) throw;
        // The pages before the fault are still to be printed.
        error_ = failure;
        ended_ = true;
      }
    }
  }

  void listen() {
    if (!interpreter_.has_line()) {
      context_.waiter.await(interpreter_.fd());
      interpreter_.receive(context_.ticket.limits.page_time);
      return;
    }
    const std::string line = *interpreter_.take_line();
    const auto words = split(line, ' ');
    const auto number = [&](std::size_t index) {
      return static_cast<int>(parse_integer(words.at(index)).value_or(0));
    };
    if (words[0] == "pages") finished_ = std::max(finished_, number(1));
    if (words[0] == "break") breaks_[number(1)].push_back(number(2));
    if (words[0] == "fragment") fragment_ = true;
    if (words[0] == "fatal" && !context_.page_by_page) finished_ = 0;
    if (words[0] == "error" || words[0] == "fatal")
      error_ = Failure(decode_problem(line.substr(words[0].size() + 1)));
    ended_ = words[0] == "end" || error_;
  }

  /// Drivers draw landscape sideways on a portrait page, and Ghostscript finds that from the text. Other
  /// turns are deliberate, such as the backs of a booklet that the driver has made, and must reach the paper.
  void correct_rotation(int index) {
    const int found = document_->rotation(index);
    if (found % 2 == 1 && landscape_turn_ == 0) landscape_turn_ = found;
    document_->set_rotation(index, found % 2 == 1 ? landscape_turn_ : 0);
  }

  ReadContext context_;
  ScratchFolder folder_;
  Pipe receipts_ = make_pipe(PipeSize::small);
  Conversation interpreter_;
  std::shared_ptr<PdfDocument> document_;
  std::map<int, std::vector<std::size_t>> breaks_;
  std::optional<Failure> error_;
  int finished_ = 0;
  int taken_ = 0;
  int receipts_sent_ = 0;
  int landscape_turn_ = 0;
  bool fragment_ = false;
  bool ended_ = false;
};

}  // namespace

Reader read_postscript(Input input, const ReadContext& context) {
  return [pages = std::make_shared<PostScriptPages>(input.take_in_two(), context)] { return pages->next(); };
}

}  // namespace quire
