tinprov_find(Catch2 2.13)
if(NOT TARGET Catch2::Catch2)
  tinprov_fetch_headers(Catch2::Catch2 catchorg/Catch2 v2.13.10 single_include)
endif()

tinprov_find(Boost 1.79)
if(NOT TARGET Boost::headers)
  tinprov_fetch_headers(Boost::headers boostorg/multiprecision boost-1.81.0)
  tinprov_fetch_headers(Boost::headers boostorg/config boost-1.81.0)
  target_compile_definitions(Boost::headers INTERFACE BOOST_MP_STANDALONE)
endif()

add_library(test_paths STATIC support/paths.cpp)
target_include_directories(test_paths PUBLIC .)
target_compile_definitions(test_paths PRIVATE TINPROV_SOURCE="${PROJECT_SOURCE_DIR}"
                                              TINPROV_PROGRAMS="$<TARGET_FILE_DIR:tinprov_cli>")

add_library(test_main OBJECT support/main.cpp)
target_link_libraries(test_main PUBLIC test_paths Catch2::Catch2 Threads::Threads)
if(NOT MSVC) # Each check has its file's name, which must be the same in any checkout for ccache to serve it.
  target_compile_options(test_main INTERFACE "-fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=")
endif()

add_executable(
  library_tests
  library/lots_test.cpp
  library/quantity_test.cpp
  library/tracker_test.cpp
  library/alerts_test.cpp
  library/published_test.cpp
  library/proportional_test.cpp
  library/checkpoint_test.cpp
  library/investigation_test.cpp
  library/history_test.cpp
  library/index_test.cpp
  library/backtrace_test.cpp
  library/stored_index_test.cpp
  library/limits_test.cpp
  library/observers_test.cpp
  library/service_test.cpp
  library/algorithm_test.cpp
  library/trace_test.cpp
  library/bounds_test.cpp
  library/survey_test.cpp
  library/transactions_test.cpp
  library/conversions_test.cpp
  library/legs_test.cpp
  library/leg_evidence_test.cpp
  library/overdrafts_test.cpp
  library/work_test.cpp
  library/parts_test.cpp)
add_library(test_allocator OBJECT support/allocator.cpp)
target_include_directories(test_allocator PRIVATE .)
target_link_libraries(library_tests PRIVATE test_main test_allocator tinprov_kernels Boost::headers)
tinprov_optimise(g library_tests) # Enough for the plain models, which are slow.
# The files share most of their trackers, which one unit compiles once.
set_target_properties(library_tests PROPERTIES UNITY_BUILD ${TINPROV_UNITY_BUILD} UNITY_BUILD_BATCH_SIZE 0)

add_executable(
  program_tests
  program/amounts_test.cpp
  program/archives_test.cpp
  program/asking_test.cpp
  program/assets_test.cpp
  program/base_test.cpp
  program/books_test.cpp
  program/books_verbs_test.cpp
  program/case_test.cpp
  program/columns_test.cpp
  program/dialects_test.cpp
  program/evidence_test.cpp
  program/formats_test.cpp
  program/index_test.cpp
  program/investigation_test.cpp
  program/json_test.cpp
  program/large_files_test.cpp
  program/layouts_test.cpp
  program/long_runs_test.cpp
  program/manual_test.cpp
  program/memory_test.cpp
  program/output_test.cpp
  program/parquet_test.cpp
  program/reading_books_test.cpp
  program/released_test.cpp
  program/repeats_test.cpp
  program/report_test.cpp
  program/resuming_test.cpp
  program/rows_test.cpp
  program/scopes_test.cpp
  program/threads_test.cpp
  program/times_test.cpp
  program/verbs_test.cpp
  program/workbooks_test.cpp)
target_link_libraries(program_tests PRIVATE test_main tinprov_program tinprov_parts simdjson::simdjson tinprov::archive
                                            Boost::headers $<TARGET_NAME_IF_EXISTS:tinprov::parquet>)
set_target_properties(program_tests PROPERTIES UNITY_BUILD ${TINPROV_UNITY_BUILD} UNITY_BUILD_BATCH_SIZE 0)
add_dependencies(program_tests tinprov_cli live_monitor past) # The manual runs all three.

# A test for each source file. `library_tests --rng-seed N` runs the property tests on other streams.
foreach(program library_tests program_tests)
  get_target_property(sources ${program} SOURCES)
  foreach(source ${sources})
    cmake_path(GET source STEM name)
    add_test(NAME ${program}/${name} COMMAND ${program} --filenames-as-tags --rng-seed 1 "[#${name}]")
    set_tests_properties(${program}/${name} PROPERTIES FAIL_REGULAR_EXPRESSION "No tests ran")
  endforeach()
endforeach()

add_executable(released_consumer released/consumer.cpp)
target_link_libraries(released_consumer PRIVATE tinprov::tinprov)
if(NOT MSVC)
  target_compile_options(released_consumer PRIVATE -Wno-shadow) # It has globals with everyday names.
endif()
add_test(NAME released_consumer COMMAND released_consumer)

add_test(
  NAME versions
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DSCRATCH=${CMAKE_CURRENT_BINARY_DIR}/versions
          -DCOMPILER=${CMAKE_CXX_COMPILER} -DGENERATOR=${CMAKE_GENERATOR} -P
          ${CMAKE_CURRENT_SOURCE_DIR}/package/versions.cmake)

add_test(NAME layers COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -P ${CMAKE_CURRENT_SOURCE_DIR}/layers.cmake)

if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  add_subdirectory(fuzz)
endif()

function(add_example_test name output)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES PASS_REGULAR_EXPRESSION "^${output}")
endfunction()

add_example_test(quick_start "2.5 from 0\n1.5 from 1\n$")
add_example_test(running_example "oldest first: v0 holds 3, 1 from v1, 2 from v2\n")
add_example_test(taxi_boroughs "4 from Queens\n2 from Brooklyn\n2 from Manhattan\n$")
add_example_test(own_policy "sold 10 of day 2\nsold 5 of day 3\n$")
add_example_test(investigation "100 went from 0 to 1\n80 went from 1 to 2\n.* had 100 from 0\n.* ends with 95\n$")
add_example_test(past "at time 2 the mule had 30 from the employer\n.*had 100 from the victim\nthe mule holds 50 of the theft\nthe exchange holds 50 of the theft\npayment 1 carried 50 .*\npayment 2 carried 50 [^\n]*\n$")
add_example_test(block "the shop holds 3 of the stolen coins\nthe thief holds 6 of the stolen coins\nthe miner holds 1 of the stolen coins\nthe miner has 50 new coins and 2 in fees\n$")
add_example_test(trace_example "payment 1 carried 100\npayment 2 carried 20\n.*, 50 came to the casino by payment 1\n")
add_example_test(bounds_example "the dealer holds between 20 and 60\n$")
add_example_test(reach_example "to the agent at 0, hop 1\n.*broker at 3, hop 2\nfrom the agent at 2, hop 1\n")
add_example_test(rank_example "the broker passes it on\n$")
add_example_test(exposure_example "70 through others\n5 directly\n$")
add_test(NAME live_monitor
         COMMAND sh -c "echo 'mule pot 30 600000 sanctioned mule 10 600000 a b 99 1 a b 5 1' | '$<TARGET_FILE:live_monitor>'")
set_tests_properties(
  live_monitor PROPERTIES PASS_REGULAR_EXPRESSION
                          "^mule got 600000 sanctioned\npot got 600000 sanctioned\npot holds 600000, .*\nrejected the payment at 5\n$")

foreach(name const_calls shared_rows)
  add_executable(${name} threads/${name}.cpp)
  target_include_directories(${name} PRIVATE .)
  target_link_libraries(${name} PRIVATE tinprov::tinprov Threads::Threads)
  add_test(NAME ${name} COMMAND ${name})
endforeach()
tinprov_optimise(g shared_rows)

add_executable(misuse misuse/misuse.cpp)
target_link_libraries(misuse PRIVATE tinprov::tinprov)

tinprov_optimise(0 test_main program_tests released_consumer const_calls misuse)

function(add_misuse_test case message)
  set(folders "$<TARGET_PROPERTY:misuse,INCLUDE_DIRECTORIES>")
  add_test(
    NAME misuse_${case}
    COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 -fsyntax-only -D${case} "-I$<JOIN:${folders},;-I>"
            ${CMAKE_CURRENT_SOURCE_DIR}/misuse/misuse.cpp
    COMMAND_EXPAND_LISTS)
  set_tests_properties(misuse_${case} PROPERTIES PASS_REGULAR_EXPRESSION "error: .*${message}" LABELS misuse)
endfunction()

add_misuse_test(FRACTION_INTO_INTEGER "quantity would lose digits")
add_misuse_test(WIDE_INTEGER_INTO_DOUBLE "quantity would lose digits")
add_misuse_test(FRACTIONAL_INPUT "quantity would lose digits")
add_misuse_test(FRACTIONAL_TIME "time would lose digits")
add_misuse_test(FRACTION_IN_BRACES "not (usable in )?a constant expression")
add_misuse_test(FRACTIONAL_MOMENT "constant would lose digits")
add_misuse_test(LOTS_OF_A_MIXTURE "KeepsLots")
add_misuse_test(PATHS_OF_A_MIXTURE "LotOrder")
add_misuse_test(SCOPED_BUDGET "Scopable")
add_misuse_test(NO_POLICY "IsPolicy")
add_misuse_test(STRING_IDS "Ids must be integers: see Named")
add_misuse_test(STRING_IDS_IN_BRACES "Ids must be integers: see Named")
add_misuse_test(OTHER_MEMBERS "see InteractionTraits")
add_misuse_test(CHRONO_TIME "another type of time")
add_misuse_test(CHRONO_TIME_IN_BRACES "Give the Time")
add_misuse_test(OTHER_FAMILY "include <tinprov/tracker.hpp>")
add_misuse_test(ALERTS_UNDER_A_SCOPE "cannot tell the neighbours")
add_misuse_test(TRACED_WINDOW "cannot be traced")

if(TARGET experiments)
  add_test(NAME experiments COMMAND experiments_unoptimised --scale 0.0005)
  set_tests_properties(experiments PROPERTIES PASS_REGULAR_EXPRESSION "Budget: mean shrinks.*Paths: mean hops")
  add_test(NAME growth COMMAND growth --size 20 --rounds 1)
  find_program(MAWK mawk)
  if(MAWK)
    add_test(NAME reading COMMAND reading --rows 2000 --addresses 100 --rounds 1)
  endif()
endif()
