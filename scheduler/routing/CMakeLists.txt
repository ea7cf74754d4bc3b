quire_part(routing . quire_access_rules)
