quire_part(cli_import . CLI11::CLI11 quire_import)
