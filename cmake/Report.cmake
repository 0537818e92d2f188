# The report's page, and what it takes from the system's packages, built into the library. On
# another system, set the four paths below with -D.

find_file(TLSIM_D3 d3.min.js PATHS /usr/share/nodejs/d3/dist REQUIRED)
find_file(TLSIM_CHART_JS chart.min.js PATHS /usr/share/javascript/chart.js REQUIRED)
file(GLOB PLPLOT_FOLDERS /usr/share/plplot*)
find_path(TLSIM_OUTLINES cglobe.shp PATHS ${PLPLOT_FOLDERS} REQUIRED)
find_path(TLSIM_LICENCES node-d3/copyright PATHS /usr/share/doc REQUIRED)
pkg_check_modules(SHAPELIB REQUIRED IMPORTED_TARGET shapelib)

set(BORROWED ${PROJECT_BINARY_DIR}/borrowed)
configure_file(${TLSIM_D3} ${BORROWED}/d3.js COPYONLY)
configure_file(${TLSIM_CHART_JS} ${BORROWED}/chart.js COPYONLY)
configure_file(${TLSIM_LICENCES}/node-d3/copyright ${BORROWED}/d3.txt COPYONLY)
configure_file(${TLSIM_LICENCES}/libjs-chart.js/copyright ${BORROWED}/chart.txt COPYONLY)

add_executable(outlines cmake/outlines.c)
target_compile_options(outlines PRIVATE ${TLSIM_WARNINGS})
target_link_libraries(outlines PRIVATE PkgConfig::SHAPELIB)
add_custom_command(
  OUTPUT ${BORROWED}/states.json ${BORROWED}/countries.json
  COMMAND outlines ${TLSIM_OUTLINES}/usa.shp ${BORROWED}/states.json
  COMMAND outlines ${TLSIM_OUTLINES}/cglobe.shp ${BORROWED}/countries.json
  DEPENDS outlines
  VERBATIM)

set(BORROWED_FILES d3.js chart.js d3.txt chart.txt states.json countries.json)
list(TRANSFORM BORROWED_FILES PREPEND ${BORROWED}/)
tlsim_embed(libtlsim tl_page_borrowed ${BORROWED_FILES})

file(GLOB PAGE_FILES CONFIGURE_DEPENDS analysis/report/page/*.html analysis/report/page/*.css
     analysis/report/page/*.js)
tlsim_embed(libtlsim tl_page_own ${PAGE_FILES})
