quire_part(cli_admin . CLI11::CLI11 quire_request)
