quire_part(cli_progress . fmt::fmt)
