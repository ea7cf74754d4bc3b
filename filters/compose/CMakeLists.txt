quire_part(compose . quire_breaks quire_write)
quire_program(quire-compose . libexec/quire quire_compose)
