quire_test(changing_page quire_merge)
