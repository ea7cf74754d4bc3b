quire_part(audit . quire_jobs)
