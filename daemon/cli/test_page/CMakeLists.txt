quire_part(cli_test_page . CLI11::CLI11 quire_cli_admin quire_printers)
