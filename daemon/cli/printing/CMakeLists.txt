quire_part(cli_printing . CLI11::CLI11 quire_cli_progress quire_assess)
