quire_test(jobs quire_store quire_access_rules)
