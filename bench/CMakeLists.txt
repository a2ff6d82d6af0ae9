tinprov_find(benchmark 1.6)
if(NOT TARGET benchmark::benchmark)
  set(BENCHMARK_ENABLE_TESTING OFF)
  set(BENCHMARK_ENABLE_INSTALL OFF)
  set(BENCHMARK_ENABLE_WERROR OFF)
  tinprov_fetch(google/benchmark v1.7.1)
endif()

# The experiments are built for speed only on demand. The tests run a copy that is far quicker to build.
add_executable(experiments EXCLUDE_FROM_ALL experiments.cpp networks.cpp)
add_executable(experiments_unoptimised experiments.cpp networks.cpp)
set_target_properties(experiments_unoptimised PROPERTIES EXPORT_COMPILE_COMMANDS OFF) # Or clang-tidy reads all twice.
foreach(target experiments experiments_unoptimised)
  target_link_libraries(${target} PRIVATE tinprov_kernels benchmark::benchmark CLI11::CLI11)
endforeach()

add_executable(legs EXCLUDE_FROM_ALL legs.cpp networks.cpp)
target_link_libraries(legs PRIVATE tinprov::tinprov)

# It measures with Linux's own calls, and both sides are built for the processor at hand.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  add_executable(yardstick EXCLUDE_FROM_ALL yardstick/main.cpp yardstick/pasts.cpp yardstick/policies.cpp
                                            yardstick/streams.cpp yardstick/threads.cpp)
  target_link_libraries(yardstick PRIVATE tinprov::tinprov CLI11::CLI11 fmt::fmt Threads::Threads)
  target_compile_options(yardstick PRIVATE -march=native)
endif()

# These only time other programs.
foreach(target reading growth)
  add_executable(${target} ${target}.cpp)
  target_link_libraries(${target} PRIVATE CLI11::CLI11 fmt::fmt tinprov_parts)
  target_compile_definitions(${target} PRIVATE TINPROV_PROGRAM="$<TARGET_FILE:tinprov_cli>")
  add_dependencies(${target} tinprov_cli)
endforeach()

tinprov_optimise(0 experiments_unoptimised reading growth)
