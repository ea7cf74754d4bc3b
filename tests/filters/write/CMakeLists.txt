quire_test(changing_page quire_write)
