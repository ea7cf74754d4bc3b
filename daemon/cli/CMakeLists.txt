find_package(CLI11 REQUIRED GLOBAL)

quire_subfolders()
quire_program(quire . bin quire_cli_printing quire_cli_merge quire_cli_admin quire_cli_optimize quire_cli_import
              quire_cli_setup quire_cli_doctor quire_cli_test_page)
target_compile_definitions(quire PRIVATE QUIRE_VERSION="${PROJECT_VERSION}")
