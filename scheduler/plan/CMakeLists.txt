quire_part(plan . quire_policy)
