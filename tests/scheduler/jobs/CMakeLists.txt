quire_test(jobs quire_audit)
