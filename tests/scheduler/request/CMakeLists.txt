quire_test(request quire_request)
