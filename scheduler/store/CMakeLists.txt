quire_part(store . quire_jobs quire_state)
