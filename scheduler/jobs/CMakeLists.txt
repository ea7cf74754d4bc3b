quire_part(jobs . quire_request quire_accounting)
