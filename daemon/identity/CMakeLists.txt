quire_package(argon2 libargon2)
quire_package(pam pam)
quire_part(accounts accounts quire_state PkgConfig::argon2)
quire_part(identity . quire_accounts quire_access_rules quire_net PkgConfig::pam)
