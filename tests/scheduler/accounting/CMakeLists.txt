quire_test(accounting quire_store)
