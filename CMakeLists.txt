cmake_minimum_required(VERSION 3.21)

file(STRINGS include/tinprov/version.hpp version_line REGEX "version = ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(
  tinprov
  VERSION ${version}
  DESCRIPTION "Provenance in temporal interaction networks"
  LANGUAGES CXX)

option(TINPROV_BUILD_EXAMPLES "Build the tinprov program and the examples" ${PROJECT_IS_TOP_LEVEL})
option(TINPROV_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(TINPROV_BUILD_BENCHMARKS "Build the benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(TINPROV_INSTALL "Add the install rules and the packages" ${PROJECT_IS_TOP_LEVEL})
option(TINPROV_PARQUET "Read and write Parquet, where Apache Arrow is found" ON)
option(TINPROV_MPI "Run under mpirun, where MPI is found" ON)
option(TINPROV_FUZZ "Build the fuzzers, with Clang and a sanitizer" OFF)
option(TINPROV_UNITY_BUILD "Compile the program and the tests in a few large units" ON)
option(TINPROV_WERROR "Treat the compiler's warnings as errors" OFF)

include(GNUInstallDirs)
include(cmake/compiler.cmake)
include(cmake/fetch.cmake)

if(TINPROV_BUILD_EXAMPLES OR TINPROV_BUILD_TESTS OR TINPROV_BUILD_BENCHMARKS)
  set(builds_programs ON)
  tinprov_check_compiler(FATAL_ERROR)
else()
  set(builds_programs OFF)
  tinprov_check_compiler(NOTICE) # A user's program may need only headers that an older compiler can read.
endif()

include(cmake/xsimd.cmake)
if(NOT TARGET tinprov::xsimd)
  tinprov_fetch_headers(tinprov::xsimd xtensor-stack/xsimd 13.2.0)
  set(TINPROV_BUNDLES_XSIMD ON)
endif()

add_library(tinprov INTERFACE)
add_library(tinprov::tinprov ALIAS tinprov)
target_compile_features(tinprov INTERFACE cxx_std_20)
target_include_directories(tinprov INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                             $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(tinprov INTERFACE tinprov::xsimd)

if(PROJECT_IS_TOP_LEVEL)
  include(cmake/developer-settings.cmake)
endif()
if(builds_programs)
  include(cmake/optimise.cmake)
  include(cmake/program-dependencies.cmake)
  include(cmake/optional-parts.cmake)
  add_subdirectory(examples)
endif()
if(TINPROV_BUILD_BENCHMARKS)
  add_subdirectory(bench)
endif()
if(TINPROV_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(TINPROV_INSTALL)
  include(cmake/install.cmake)
endif()
