# Open MPI is used where it is found. Only the program links it; the library knows nothing of it.
option(TLSIM_MPI "Use Open MPI if it is installed" ON)

if(TLSIM_MPI)
  pkg_check_modules(OPEN_MPI QUIET IMPORTED_TARGET ompi-c)
endif()
if(TLSIM_MPI AND OPEN_MPI_FOUND)
  message(STATUS "Building with Open MPI ${OPEN_MPI_VERSION}")
  target_compile_definitions(tlsim PRIVATE TLSIM_MPI)
  target_link_libraries(tlsim PRIVATE PkgConfig::OPEN_MPI)
else()
  message(STATUS "Building without MPI")
endif()
