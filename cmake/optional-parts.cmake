# The parts that the program can do without. Each that is found gets a target, and D3 a TINPROV_D3_VERSION.

# Further arguments are cache entries, which it drops so that the next run looks again for a part that was too old.
function(tinprov_say_missing name use cure)
  foreach(entry ${ARGN})
    unset(${entry} CACHE)
  endforeach()
  message(NOTICE "tinprov: building without ${name}, which ${use} needs; to add it, ${cure}")
endfunction()

tinprov_find_library(tinprov::metis METIS metis.h 5 "define METIS_VER_MAJOR +([0-9]+)")
if(NOT TARGET tinprov::metis)
  tinprov_say_missing(METIS --clusters "install libmetis-dev")
endif()

tinprov_find_library(tinprov::expat Expat expat.h 2 "define XML_MAJOR_VERSION +([0-9]+)")
if(NOT TARGET tinprov::expat)
  tinprov_say_missing(Expat xlsx "install libexpat1-dev")
endif()

# FindMPI and FindOpenSSL may define their targets even where they fail, so those prove nothing.
if(TINPROV_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI QUIET COMPONENTS CXX)
  if(MPI_CXX_FOUND AND MPI_CXX_VERSION AND MPI_CXX_VERSION VERSION_LESS 3.0)
    tinprov_say_too_old(MPI 3.0 ${MPI_CXX_VERSION})
  elseif(MPI_CXX_FOUND)
    add_library(tinprov::mpi ALIAS MPI::MPI_CXX)
  endif()
  if(NOT TARGET tinprov::mpi)
    tinprov_say_missing(MPI mpirun "install libopenmpi-dev")
  endif()
endif()

find_package(OpenSSL QUIET COMPONENTS Crypto)
if(OpenSSL_FOUND AND OPENSSL_VERSION VERSION_LESS 1.1)
  tinprov_say_too_old(OpenSSL 1.1 ${OPENSSL_VERSION})
elseif(OpenSSL_FOUND)
  add_library(tinprov::openssl ALIAS OpenSSL::Crypto)
endif()
if(NOT TARGET tinprov::openssl)
  tinprov_say_missing(OpenSSL "the verb report" "install libssl-dev")
endif()

find_file(TINPROV_D3 d3.min.js PATHS ${PROJECT_BINARY_DIR}/node_modules /usr/share/nodejs PATH_SUFFIXES d3/dist
          DOC "D3, for the verb report")
tinprov_read_version(TINPROV_D3_VERSION D3 5 ${TINPROV_D3} "d3js.org [Vv][a-z ]*([0-9.]*[0-9])")
if(NOT TINPROV_D3_VERSION)
  tinprov_say_missing(D3 "the verb report" "install node-d3, or set TINPROV_D3 to a d3.min.js" TINPROV_D3)
endif()

# Arrow's own CMake files ask for all that it was built with, and its prefix may hold other versions of the program's
# other libraries. So this takes just its two libraries, and its headers come after all others.
if(TINPROV_PARQUET)
  set(hints HINTS ${Arrow_ROOT} $ENV{Arrow_ROOT} $ENV{CONDA_PREFIX} ${PROJECT_BINARY_DIR}/arrow)
  find_path(TINPROV_ARROW_HEADERS parquet/arrow/reader.h ${hints} PATH_SUFFIXES include)
  find_library(TINPROV_ARROW_LIBRARY arrow ${hints} PATH_SUFFIXES lib)
  find_library(TINPROV_PARQUET_LIBRARY parquet ${hints} PATH_SUFFIXES lib)
  tinprov_read_version(arrow_version Arrow 14 ${TINPROV_ARROW_HEADERS}/arrow/util/config.h
                       "define ARROW_VERSION_STRING .([0-9.]+)")
  if(arrow_version AND TINPROV_ARROW_LIBRARY AND TINPROV_PARQUET_LIBRARY)
    add_library(tinprov::parquet INTERFACE IMPORTED)
    target_compile_options(tinprov::parquet INTERFACE -idirafter${TINPROV_ARROW_HEADERS})
    # That prefix may bring a newer C++ library too, which the loader must find there and the linker does not. As flags,
    # the two spare a warning from CMake that the loader would find zlib and zstd there as well.
    cmake_path(GET TINPROV_ARROW_LIBRARY PARENT_PATH folder)
    target_link_libraries(
      tinprov::parquet INTERFACE "-Wl,\"${TINPROV_PARQUET_LIBRARY},${TINPROV_ARROW_LIBRARY},-rpath,${folder}\""
                                 $<$<PLATFORM_ID:Linux>:-Wl,--allow-shlib-undefined>)
  else()
    tinprov_say_missing("Apache Arrow" Parquet "see docs/building.md" TINPROV_ARROW_HEADERS TINPROV_ARROW_LIBRARY
                        TINPROV_PARQUET_LIBRARY)
  endif()
endif()
