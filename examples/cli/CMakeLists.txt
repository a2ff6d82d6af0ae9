# The vector kernels, once for each instruction set that the program chooses among at run time.
add_library(tinprov_kernels INTERFACE)
target_include_directories(tinprov_kernels INTERFACE .)
target_link_libraries(tinprov_kernels INTERFACE tinprov::tinprov)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$" AND NOT MSVC)
  add_library(tinprov_x86_kernels STATIC engine/kernels_avx2.cpp engine/kernels_avx512.cpp)
  # Optimised in every build type, so that they leave no shared inline function behind for the linker to pick.
  set_source_files_properties(engine/kernels_avx2.cpp PROPERTIES COMPILE_OPTIONS "-O2;-mavx2;-mfma")
  set_source_files_properties(engine/kernels_avx512.cpp PROPERTIES COMPILE_OPTIONS "-O2;-mavx512f;-mfma")
  target_compile_definitions(tinprov_x86_kernels PUBLIC TINPROV_X86_KERNELS)
  target_include_directories(tinprov_x86_kernels PRIVATE .)
  target_link_libraries(tinprov_x86_kernels PRIVATE tinprov::tinprov)
  target_link_libraries(tinprov_kernels INTERFACE tinprov_x86_kernels)
endif()

add_library(tinprov_headers INTERFACE)
target_include_directories(tinprov_headers INTERFACE .)
target_link_libraries(tinprov_headers INTERFACE tinprov::tinprov fmt::fmt)

# Adds the sources of some folders to a library, as one unit of a unity build. Most files are short beside the headers
# that they include, so a first build is far quicker in a few units.
function(add_folders library unit)
  foreach(folder ${ARGN})
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${folder}/*.cpp)
    list(REMOVE_ITEM sources ${compiled_alone})
    target_sources(${library} PRIVATE ${sources})
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${unit})
  endforeach()
  set_target_properties(${library} PROPERTIES UNITY_BUILD ${TINPROV_UNITY_BUILD} UNITY_BUILD_MODE GROUP)
endfunction()

set(engines engine/narrow.cpp engine/doubled.cpp engine/wide.cpp engine/bounds_engine.cpp engine/positions.cpp)
set(parsers request/arguments.cpp request/case_file.cpp)
set(compiled_alone
    ${engines} engine/kernels_avx2.cpp engine/kernels_avx512.cpp ${parsers}
    # The optional parts, below.
    engine/clusters.cpp engine/mpi_group.cpp input/bytes/checksum.cpp input/formats/parquet.cpp input/formats/xlsx.cpp
    output/parquet_writer.cpp)

# From files to networks. The fuzzers need no more than this.
add_library(tinprov_input STATIC)
add_folders(tinprov_input input base input)
target_link_libraries(
  tinprov_input
  PUBLIC tinprov_headers
  PRIVATE Threads::Threads Iconv::Iconv simdjson::simdjson tinprov::zlib tinprov::archive tinprov::utf8proc)

file(GLOB page_files CONFIGURE_DEPENDS report/page/*)
if(TINPROV_D3_VERSION)
  list(APPEND page_files ${TINPROV_D3})
endif()
add_custom_command(
  OUTPUT page_text.cpp
  COMMAND ${CMAKE_COMMAND} -DD3=${TINPROV_D3} -DD3_VERSION=${TINPROV_D3_VERSION} -DOUTPUT=page_text.cpp
          -P ${CMAKE_CURRENT_SOURCE_DIR}/report/embed.cmake
  DEPENDS report/embed.cmake ${page_files}
  VERBATIM)

# The rest but main(), for the tests too. The slowest files come first, so that a parallel build ends evenly.
add_library(tinprov_program STATIC ${engines} ${parsers} page_text.cpp)
add_folders(tinprov_program analysis engine plan source analysis)
add_folders(tinprov_program verbs output verbs report)
add_folders(tinprov_program run request run)
target_link_libraries(
  tinprov_program
  PUBLIC tinprov_input tinprov_kernels
  PRIVATE CLI11::CLI11 tomlplusplus::tomlplusplus)

# Optimising is most of a first build, so each part gets the least level at which it runs as fast.
tinprov_optimise(2 tinprov_input)
tinprov_optimise(1 tinprov_program)
if(NOT MSVC)
  set_source_files_properties(engine/narrow.cpp engine/doubled.cpp engine/bounds_engine.cpp engine/positions.cpp
                              PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)
  set_source_files_properties(${parsers} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O0>)
endif()

# Only these files know of the optional parts, so adding or removing a part rebuilds little. The tests learn from
# tinprov_parts which parts the program has.
add_library(tinprov_parts INTERFACE)
function(add_optional_part library part source)
  cmake_path(GET source STEM name)
  add_library(tinprov_${name} OBJECT ${source})
  target_link_libraries(tinprov_${name} PRIVATE tinprov_headers ${ARGN})
  target_link_libraries(${library} PRIVATE tinprov_${name})
  if(TARGET tinprov::${part})
    string(TOUPPER TINPROV_HAS_${part} macro)
    target_compile_definitions(tinprov_${name} PRIVATE ${macro})
    target_compile_definitions(tinprov_parts INTERFACE ${macro})
    target_link_libraries(tinprov_${name} PRIVATE tinprov::${part})
  endif()
endfunction()
add_optional_part(tinprov_input expat input/formats/xlsx.cpp)
add_optional_part(tinprov_input openssl input/bytes/checksum.cpp)
add_optional_part(tinprov_input parquet input/formats/parquet.cpp)
add_optional_part(tinprov_program parquet output/parquet_writer.cpp simdjson::simdjson)
add_optional_part(tinprov_program metis engine/clusters.cpp)
add_optional_part(tinprov_program mpi engine/mpi_group.cpp)
if(TINPROV_D3_VERSION)
  target_compile_definitions(tinprov_parts INTERFACE TINPROV_HAS_D3)
endif()

# A linker keeps the first copy of an inline function. From an archive, that would be the unoptimised one of the parsers.
add_executable(tinprov_cli main.cpp $<TARGET_OBJECTS:tinprov_input> $<TARGET_OBJECTS:tinprov_program>)
target_link_libraries(tinprov_cli PRIVATE tinprov_program)
set_target_properties(tinprov_cli PROPERTIES OUTPUT_NAME tinprov INSTALL_RPATH_USE_LINK_PATH ON)

if(TINPROV_INSTALL)
  install(TARGETS tinprov_cli)
  if(NOT CMAKE_CROSSCOMPILING)
    set(manuals ${CMAKE_CURRENT_BINARY_DIR})
    add_custom_command(
      TARGET tinprov_cli
      POST_BUILD
      COMMAND tinprov_cli --man > ${manuals}/tinprov.1
      COMMAND tinprov_cli --completion bash > ${manuals}/tinprov
      COMMAND tinprov_cli --completion zsh > ${manuals}/_tinprov
      COMMAND tinprov_cli --completion fish > ${manuals}/tinprov.fish)
    install(FILES ${manuals}/tinprov.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
    install(FILES ${manuals}/tinprov DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
    install(FILES ${manuals}/_tinprov DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/site-functions)
    install(FILES ${manuals}/tinprov.fish DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)
  endif()
  install(FILES ../payments.csv DESTINATION ${CMAKE_INSTALL_DOCDIR})
endif()
