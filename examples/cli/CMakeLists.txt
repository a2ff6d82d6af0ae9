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

# All but main(), for the tests too. The slowest files come first, so that a parallel build ends evenly.
add_library(
  tinprov_program STATIC
  engine/birth.cpp
  engine/paths.cpp
  engine/proportional.cpp
  engine/receipt.cpp
  request.cpp
  base/decimal.cpp
  base/instant.cpp
  base/text.cpp
  engine/clusters.cpp
  engine/free_memory.cpp
  input/byte_source.cpp
  input/csv.cpp
  input/network.cpp
  input/rows.cpp
  input/sheet.cpp
  input/side_tables.cpp
  output/spelling.cpp
  output/writer.cpp
  verbs/alerts.cpp
  verbs/holdings.cpp
  verbs/inquiry.cpp
  verbs/timeline.cpp)
target_link_libraries(
  tinprov_program
  PUBLIC tinprov_kernels Boost::headers fmt::fmt
  PRIVATE CLI11::CLI11)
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
