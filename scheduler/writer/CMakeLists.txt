quire_part(writer . quire_audit)
