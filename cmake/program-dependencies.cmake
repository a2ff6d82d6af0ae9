# What the program needs beside the library.
find_package(CLI11 CONFIG QUIET)
if(NOT TARGET CLI11::CLI11)
  tinprov_fetch_headers(CLI11::CLI11 CLIUtils/CLI11 v2.1.2)
endif()

find_package(fmt CONFIG QUIET)
if(NOT TARGET fmt::fmt)
  tinprov_fetch_headers(fmt::fmt fmtlib/fmt 9.1.0)
  target_compile_definitions(fmt::fmt INTERFACE FMT_HEADER_ONLY)
endif()

find_package(Boost 1.79 CONFIG QUIET)
if(NOT TARGET Boost::headers)
  tinprov_fetch_headers(Boost::headers boostorg/multiprecision boost-1.81.0)
  tinprov_fetch_headers(Boost::headers boostorg/config boost-1.81.0)
  target_compile_definitions(Boost::headers INTERFACE BOOST_MP_STANDALONE)
endif()

find_path(METIS_INCLUDE_DIR metis.h)
find_library(METIS_LIBRARY metis)
if(METIS_INCLUDE_DIR AND METIS_LIBRARY)
  add_library(METIS::METIS UNKNOWN IMPORTED)
  set_target_properties(METIS::METIS PROPERTIES IMPORTED_LOCATION ${METIS_LIBRARY}
                                                INTERFACE_INCLUDE_DIRECTORIES ${METIS_INCLUDE_DIR})
else()
  message(STATUS "tinprov: METIS is not installed, so the program will refuse --clusters")
endif()
