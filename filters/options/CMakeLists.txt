quire_part(options . quire_io)
quire_program(quire-options . libexec/quire quire_options)
