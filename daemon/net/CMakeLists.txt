find_package(Boost 1.81 REQUIRED GLOBAL)
find_package(OpenSSL 3 REQUIRED GLOBAL)
quire_part(net . quire_log quire_settings Boost::headers OpenSSL::SSL)
