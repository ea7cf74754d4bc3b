quire_part(service . quire_identity quire_writer quire_delivery quire_assess)
