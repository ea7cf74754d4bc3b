quire_test(settings quire_settings)
