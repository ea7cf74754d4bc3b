quire_test(marks quire_banner)
