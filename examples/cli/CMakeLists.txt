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

# From files to networks. The fuzzers need no more than this.
add_library(
  tinprov_input STATIC
  base/decimal.cpp
  base/instant.cpp
  base/notes.cpp
  base/text.cpp
  input/amount_reader.cpp
  input/asset_guard.cpp
  input/bytes/compression.cpp
  input/bytes/encoding.cpp
  input/bytes/file.cpp
  input/bytes/source.cpp
  input/columns.cpp
  input/dataset.cpp
  input/formats/delimited.cpp
  input/formats/json_lines.cpp
  input/formats/layout.cpp
  input/formats/lines.cpp
  input/formats/parquet.cpp
  input/formats/records.cpp
  input/formats/sample.cpp
  input/formats/splitter.cpp
  input/lists.cpp
  input/network.cpp
  input/reading.cpp
  input/row_test.cpp
  input/sheet.cpp
  input/side_tables.cpp
  input/table/amounts.cpp
  input/table/ends_queue.cpp
  input/table/lexicon.cpp
  input/table/sorting.cpp
  input/time_reader.cpp
  input/values/numeral.cpp
  input/values/timestamp.cpp)
target_include_directories(tinprov_input PUBLIC .)
target_link_libraries(
  tinprov_input
  PUBLIC tinprov::tinprov Boost::headers fmt::fmt
  PRIVATE Threads::Threads Iconv::Iconv simdjson::simdjson tinprov::zlib tinprov::zstd)
if(TARGET tinprov::parquet)
  set_source_files_properties(input/formats/parquet.cpp PROPERTIES COMPILE_OPTIONS "${TINPROV_PARQUET_FLAGS}")
  target_link_libraries(tinprov_input PRIVATE tinprov::parquet)
endif()

# The rest but main(), for the tests too. The slowest files come first, so that a parallel build ends evenly.
add_library(
  tinprov_program STATIC
  engine/birth.cpp
  engine/paths.cpp
  engine/proportional.cpp
  engine/receipt.cpp
  request.cpp
  engine/clusters.cpp
  engine/costs.cpp
  engine/free_memory.cpp
  option_values.cpp
  output/destination.cpp
  output/spelling.cpp
  output/writer.cpp
  verbs/alerts.cpp
  verbs/answer.cpp
  verbs/holdings.cpp
  verbs/inquiry.cpp
  verbs/inspect.cpp
  verbs/question.cpp
  verbs/timeline.cpp)
target_link_libraries(
  tinprov_program
  PUBLIC tinprov_input tinprov_kernels
  PRIVATE CLI11::CLI11)
# Most files are short beside the headers that they include, so a first build is far quicker with them in a few units.
if(TINPROV_UNITY_BUILD)
  set_target_properties(tinprov_input tinprov_program PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 16)
  set_source_files_properties(engine/birth.cpp engine/paths.cpp engine/proportional.cpp engine/receipt.cpp request.cpp
                              input/formats/parquet.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endif()
if(TARGET METIS::METIS)
  target_compile_definitions(tinprov_program PUBLIC TINPROV_HAS_METIS)
  target_link_libraries(tinprov_program PRIVATE METIS::METIS)
endif()

add_executable(tinprov_cli main.cpp)
target_link_libraries(tinprov_cli PRIVATE tinprov_program)
set_target_properties(tinprov_cli PROPERTIES OUTPUT_NAME tinprov INSTALL_RPATH_USE_LINK_PATH ON)

if(TINPROV_INSTALL)
  install(TARGETS tinprov_cli)
  install(FILES ../payments.csv DESTINATION ${CMAKE_INSTALL_DOCDIR})
endif()
