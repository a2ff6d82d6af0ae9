add_subdirectory(cli)

foreach(example running_example live_alerts)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE tinprov::tinprov)
endforeach()
