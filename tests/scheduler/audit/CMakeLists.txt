quire_test(audit quire_audit)
