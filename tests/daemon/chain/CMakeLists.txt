quire_test(chain quire_chain quire_cups PkgConfig::seccomp)
