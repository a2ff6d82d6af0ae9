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

if(TINPROV_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI QUIET COMPONENTS CXX)
endif()
if(NOT TARGET MPI::MPI_CXX)
  message(STATUS "tinprov: building without MPI, so the program will refuse mpirun")
endif()

find_package(OpenSSL QUIET COMPONENTS Crypto)
find_file(TINPROV_D3 d3.min.js PATHS /usr/share/nodejs ${PROJECT_BINARY_DIR}/node_modules PATH_SUFFIXES d3/dist
          DOC "D3 version 5, for the verb report")
if(NOT TINPROV_D3 OR NOT TARGET OpenSSL::Crypto)
  message(STATUS "tinprov: D3 or OpenSSL is not installed, so the program will refuse the verb report")
endif()

find_package(Threads REQUIRED)
find_package(Iconv REQUIRED)

find_package(simdjson 3 CONFIG QUIET)
if(NOT TARGET simdjson::simdjson)
  tinprov_fetch(simdjson/simdjson v3.10.1 SOURCE_SUBDIR sources-only)
  tinprov_add_fetched(simdjson::simdjson ${simdjson_SOURCE_DIR}/singleheader simdjson.cpp)
endif()

find_package(ZLIB QUIET)
if(ZLIB_FOUND)
  add_library(tinprov::zlib ALIAS ZLIB::ZLIB)
else()
  enable_language(C)
  tinprov_fetch(madler/zlib v1.3.1 SOURCE_SUBDIR sources-only)
  tinprov_add_fetched(tinprov::zlib ${zlib_SOURCE_DIR} adler32.c crc32.c inf*.c zutil.c)
endif()

find_path(ZSTD_INCLUDE_DIR zstd.h)
find_library(ZSTD_LIBRARY zstd)
if(ZSTD_INCLUDE_DIR AND ZSTD_LIBRARY)
  add_library(tinprov::zstd UNKNOWN IMPORTED)
  set_target_properties(tinprov::zstd PROPERTIES IMPORTED_LOCATION ${ZSTD_LIBRARY}
                                                 INTERFACE_INCLUDE_DIRECTORIES ${ZSTD_INCLUDE_DIR})
else()
  enable_language(C)
  tinprov_fetch(facebook/zstd v1.5.6 SOURCE_SUBDIR sources-only)
  tinprov_add_fetched(tinprov::zstd ${zstd_SOURCE_DIR}/lib common/*.c decompress/*.c)
  target_compile_definitions(fetched_tinprov__zstd PRIVATE ZSTD_DISABLE_ASM)
endif()

# Arrow's own CMake files ask for all that it was built with, and its prefix may hold other versions of the libraries
# above. So this takes just its two libraries, and only the Parquet reader sees its headers.
if(TINPROV_PARQUET)
  set(hints HINTS ${Arrow_ROOT} $ENV{Arrow_ROOT} $ENV{CONDA_PREFIX} ${PROJECT_BINARY_DIR}/arrow)
  find_path(TINPROV_ARROW_HEADERS parquet/arrow/reader.h ${hints} PATH_SUFFIXES include)
  find_library(TINPROV_ARROW_LIBRARY arrow ${hints} PATH_SUFFIXES lib)
  find_library(TINPROV_PARQUET_LIBRARY parquet ${hints} PATH_SUFFIXES lib)
endif()
if(TINPROV_PARQUET AND TINPROV_ARROW_HEADERS AND TINPROV_ARROW_LIBRARY AND TINPROV_PARQUET_LIBRARY)
  set(TINPROV_PARQUET_FLAGS -DTINPROV_HAS_PARQUET -idirafter${TINPROV_ARROW_HEADERS})
  add_library(tinprov::parquet INTERFACE IMPORTED)
  # That prefix may bring a newer C++ library too, which the loader must find there and the linker does not. As flags,
  # the two spare a warning from CMake that the loader would find zlib and zstd there as well.
  cmake_path(GET TINPROV_ARROW_LIBRARY PARENT_PATH folder)
  target_link_libraries(tinprov::parquet INTERFACE -Wl,${TINPROV_PARQUET_LIBRARY},${TINPROV_ARROW_LIBRARY},-rpath,${folder}
                                                   $<$<PLATFORM_ID:Linux>:-Wl,--allow-shlib-undefined>)
else()
  message(STATUS "tinprov: building without Apache Arrow, so the program will refuse Parquet")
endif()
