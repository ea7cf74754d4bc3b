quire_part(access_rules . quire_jobs)
