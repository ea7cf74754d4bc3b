quire_part(splice . quire_policy)
