# Workbooks are zip archives of XML. One file sees the two libraries' headers.
pkg_check_modules(XLSX REQUIRED libzip libxml-2.0)
list(TRANSFORM XLSX_INCLUDE_DIRS PREPEND -isystem)
set_source_files_properties(models/input/xml_archive.c PROPERTIES COMPILE_OPTIONS "${XLSX_INCLUDE_DIRS}")
target_link_libraries(libtlsim PUBLIC ${XLSX_LINK_LIBRARIES})
