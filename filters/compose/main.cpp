#include "core/system/fork_server.hpp"
#include "filters/compose/compose.hpp"
#include "overlay/draw/warm_up.hpp"

int main(int argc, char** argv) {
  using namespace quire;
  std::vector<std::string> arguments(argv, argv + argc);
  if (argc == 2 && arguments[1] == fork_server_flag) arguments = serve_forks(warm_up_drawing);
  // Nothing is left to flush, and unloading the libraries would only keep the printer waiting.
  std::_Exit(run_filter_program(arguments, compose));
}
