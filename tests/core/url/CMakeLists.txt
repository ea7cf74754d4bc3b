quire_test(url quire_url)
