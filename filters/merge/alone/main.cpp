#include "filters/merge/alone/merge.hpp"

int main(int argc, char** argv) {
  return quire::run_filter_program({argv, argv + argc}, quire::merge);
}
