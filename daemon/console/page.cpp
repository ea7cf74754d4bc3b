#include <fmt/core.h>

#include "core/base/text.hpp"
#include "core/language/catalogue.hpp"
#include "daemon/console/api_call.hpp"
#include "daemon/console/files/web_files.hpp"

namespace quire {
namespace {

std::string html_text(std::string_view text) {
  std::string html;
  for (const char letter : text) {
    const bool special = std::string_view("<>&\"'").find(letter) != std::string_view::npos;
    html += special ? fmt::format("&#{};", static_cast<int>(letter)) : std::string(1, letter);
  }
  return html;
}

HttpResponse web_file_response(std::string_view name) {
  const WebFile* file = find_web_file(name);
  if (file == nullptr) throw HttpError(404, "There is no such page.");
  HttpResponse response{200, std::string(file->type()), std::string(file->text)};
  add_browser_headers(response);
  return response;
}

/// This takes the place of web/catalogue.js.
std::string catalogue_script(const Catalogue& catalogue) {
  Json entries = Json::object();
  for (const auto& [english, forms] : catalogue.entries()) entries[std::string(english)] = split(forms, '\0');
  return fmt::format("export const language = \"{}\";\nexport const entries = {};\n", catalogue.language(),
                     entries.dump());
}

}  // namespace

void add_browser_headers(HttpResponse& response) {
  // Trusted Types make the browser itself refuse to parse any string as markup.
  response.headers.emplace_back(
      "Content-Security-Policy",
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
      "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; "
      "trusted-types 'none'");
  response.headers.emplace_back("Cross-Origin-Resource-Policy", "same-origin");
  response.headers.emplace_back("Referrer-Policy", "same-origin");
  response.headers.emplace_back("X-Frame-Options", "DENY");
  response.headers.emplace_back("Cache-Control", "no-store");
}

HttpResponse get_console_page(Console& console, const HttpRequest& request) {
  // IPP sends people here for a printer's state, and some come with a browser that runs no scripts.
  std::string list;
  for (const Queue& queue : console.service.settings()->queues) {
    const QueueStatus status = console.service.status(queue);
    const std::string line =
        fmt::format("{}, at ipp://{}/ipp/print/{}: {}. {}", queue.description, request.authority, queue.name,
                    keyword(status.state), status.message);
    list += "<li>" + html_text(line) + "</li>";
  }
  constexpr std::string_view place = "<!--queues-->";
  HttpResponse response = web_file_response("index.html");
  response.body.replace(response.body.find(place), place.size(), list);
  return response;
}

std::string language_for(const Console& console, const HttpRequest& request) {
  return accepted_language(request.header("accept-language"), console.service.settings()->server.language);
}

HttpResponse get_console_file(Console& console, const HttpRequest& request) {
  const std::string_view name = std::string_view(request.path).substr(request.path.find('/', 1) + 1);
  HttpResponse response = web_file_response(name);
  if (name == "catalogue.js") response.body = catalogue_script(Catalogue::of(language_for(console, request)));
  return response;
}

}  // namespace quire
