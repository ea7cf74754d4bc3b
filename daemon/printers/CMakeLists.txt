find_package(OpenSSL 3 REQUIRED GLOBAL)
quire_part(printers . quire_settings quire_ticket quire_ipp OpenSSL::Crypto)
