quire_test(delivery quire_delivery)
