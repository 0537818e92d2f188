# Workbooks are zip archives of XML.
pkg_check_modules(XLSX REQUIRED IMPORTED_TARGET libzip libxml-2.0)
target_link_libraries(libtlsim PUBLIC PkgConfig::XLSX)
