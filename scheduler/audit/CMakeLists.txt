quire_part(audit . quire_store)
