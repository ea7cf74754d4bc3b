quire_test(access quire_identity)
