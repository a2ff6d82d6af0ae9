# With TINPROV_FUZZ and Clang these are programs, and each has a short run as a test. Otherwise they only compile.
foreach(name values splitter files)
  if(TINPROV_FUZZ)
    add_executable(fuzz_${name} ${name}.cpp)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    set(corpus ${CMAKE_CURRENT_BINARY_DIR}/${name}-corpus)
    file(MAKE_DIRECTORY ${corpus})
    add_test(NAME fuzz_${name} COMMAND fuzz_${name} -seed=1 -max_total_time=20 -max_len=400 -close_fd_mask=2 ${corpus}
                                       ${CMAKE_CURRENT_SOURCE_DIR}/seeds)
  else()
    add_library(fuzz_${name} OBJECT EXCLUDE_FROM_ALL ${name}.cpp)
  endif()
  target_link_libraries(fuzz_${name} PRIVATE tinprov_input)
endforeach()

if(TINPROV_FUZZ)
  target_compile_options(tinprov_input PRIVATE -fsanitize=fuzzer-no-link)
endif()
