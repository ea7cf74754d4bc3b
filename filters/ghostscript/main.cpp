// As a filter, this turns composed PDF into PostScript or PCL XL. quire-compose also starts it in its inner
// roles, which keeps Ghostscript and its licence to this one program.

#include <string>
#include <vector>

#include "core/ticket/report.hpp"
#include "filters/ghostscript/convert.hpp"
#include "filters/ghostscript/interpret.hpp"
#include "filters/ghostscript/render.hpp"

int main(int argc, char** argv) {
  using namespace quire;
  const std::vector<std::string> words(argv + 1, argv + argc);
  try {
    if (words.size() == 4 && words[0] == "--interpret") {
      interpret(ticket_from_environment(), {words[1], words[2] == "pages", words[3] == "inserted"});
    } else if (words.size() == 1 && words[0] == "--render") {
      serve_renders(ticket_from_environment());
    } else if (words.size() == 1 && words[0] == "--render-coarse") {
      serve_renders(with_coarse_color(ticket_from_environment()));
    } else if (words.size() == 2 && words[0] == "--picture") {
      render_picture(ticket_from_environment(), words[1]);
    } else {
      return run_filter_program({argv, argv + argc}, convert);
    }
    return 0;
  } catch (const std::exception& error) {
    report_failure(as_failure(error));
    return 1;
  }
}
