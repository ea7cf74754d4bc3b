quire_test(standby quire_confine)
