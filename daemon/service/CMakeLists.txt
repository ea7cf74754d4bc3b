quire_part(service . quire_identity quire_audit quire_chain quire_printers)
