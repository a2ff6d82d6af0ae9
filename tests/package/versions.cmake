# Configures the project beside stand-ins for its dependencies, and reads what it says of their versions.
#   cmake -DSOURCE=... -DSCRATCH=... -DCOMPILER=... -DGENERATOR=... -P versions.cmake
cmake_minimum_required(VERSION 3.21)
include(CMakePackageConfigHelpers)
file(REMOVE_RECURSE ${SCRATCH})

# Like simdjson's own package, each refuses to stand for any other minor version.
function(add_package prefix name version)
  set(start ${SCRATCH}/${prefix}/share/cmake/${name}/${name}Config)
  file(WRITE ${start}.cmake "message(NOTICE \"loaded ${name} ${version}\")\n"
                            "add_library(${name}::${name} INTERFACE IMPORTED)")
  write_basic_package_version_file(${start}Version.cmake VERSION ${version} COMPATIBILITY SameMinorVersion
                                   ARCH_INDEPENDENT)
endfunction()

add_package(first xsimd 7.6.0)
add_package(first CLI11 1.9.1)
add_package(first simdjson 40.2.1)
add_package(second simdjson 3.0.1)
add_package(first fmt 7.1.3)
add_package(second fmt 9.1.0)
file(WRITE ${SCRATCH}/d3.min.js "// https://d3js.org Version 4.13.0. Copyright\n")
file(WRITE ${SCRATCH}/metis.h "/* Before version 5, this did not give its version. */\n")
file(WRITE ${SCRATCH}/arrow/util/config.h "#define ARROW_VERSION_STRING \"9.0.0\"\n")

# Nothing is fetched, so this ends in an error once it has said all.
execute_process(
  COMMAND
    ${CMAKE_COMMAND} -S ${SOURCE} -B ${SCRATCH}/build -G ${GENERATOR} -DCMAKE_CXX_COMPILER=${COMPILER}
    -DFETCHCONTENT_FULLY_DISCONNECTED=ON -DTINPROV_BUILD_TESTS=OFF -DTINPROV_BUILD_BENCHMARKS=OFF -DTINPROV_MPI=OFF
    -DCMAKE_FIND_ROOT_PATH=${SCRATCH} -DCMAKE_FIND_ROOT_PATH_MODE_PACKAGE=ONLY "-DCMAKE_PREFIX_PATH=/first;/second"
    -DTINPROV_D3=${SCRATCH}/d3.min.js -DMETIS_INCLUDE_DIR=${SCRATCH} -DTINPROV_ARROW_HEADERS=${SCRATCH}
  OUTPUT_QUIET
  ERROR_VARIABLE said)

foreach(
  line
  "tinprov needs xsimd 8.1 or later, and found 7.6.0\ntinprov: using xsimd"
  "tinprov needs CLI11 2.1 or later, and found 1.9.1\ntinprov: using cli11"
  "tinprov needs D3 5 or later, and found 4.13.0\ntinprov: building without D3"
  "tinprov needs METIS 5 or later, and found no version in [^\n]*\ntinprov: building without METIS"
  "tinprov needs Arrow 14 or later, and found 9.0.0\ntinprov: building without Apache Arrow"
  "loaded simdjson 40.2.1"
  "loaded fmt 9.1.0")
  if(NOT said MATCHES "${line}")
    message(FATAL_ERROR "CMake did not say \"${line}\", but:\n${said}")
  endif()
endforeach()
if(said MATCHES "loaded (xsimd|CLI11|fmt 7|simdjson 3)|(needs|using) (fmt|simdjson)")
  message(FATAL_ERROR "CMake said \"${CMAKE_MATCH_0}\":\n${said}")
endif()

file(STRINGS ${SCRATCH}/build/CMakeCache.txt kept REGEX "^(TINPROV_D3|METIS_INCLUDE_DIR|TINPROV_ARROW_HEADERS):")
if(kept)
  message(FATAL_ERROR "CMake would not look for a newer one than ${kept}")
endif()
