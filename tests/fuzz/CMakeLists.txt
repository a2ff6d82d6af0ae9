# With TINPROV_FUZZ and Clang these are programs, and each has a short run as a test. Otherwise they only compile.
function(add_fuzzer name seeds longest)
  if(TINPROV_FUZZ)
    add_executable(fuzz_${name} ${name}.cpp)
    target_compile_options(fuzz_${name} PRIVATE -fsanitize=fuzzer-no-link)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    set(corpus ${CMAKE_CURRENT_BINARY_DIR}/${name}-corpus)
    file(MAKE_DIRECTORY ${corpus})
    add_test(NAME fuzz_${name} COMMAND fuzz_${name} -seed=1 -max_total_time=15 -max_len=${longest} -close_fd_mask=2
                                       ${corpus} ${CMAKE_CURRENT_SOURCE_DIR}/${seeds})
  else()
    add_library(fuzz_${name} OBJECT EXCLUDE_FROM_ALL ${name}.cpp)
  endif()
  target_link_libraries(fuzz_${name} PRIVATE tinprov_input)
endfunction()

add_fuzzer(values seeds 400)
add_fuzzer(splitter seeds 400)
add_fuzzer(files seeds 400)
add_fuzzer(checkpoints ../checkpoints/1 4000)

if(TINPROV_FUZZ)
  target_compile_options(tinprov_input PRIVATE -fsanitize=fuzzer-no-link)
endif()
