add_subdirectory(cli)

foreach(example quick_start running_example taxi_boroughs live_monitor own_policy investigation block past)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE tinprov::tinprov)
endforeach()
# quick_start keeps the highest level, at which the compiler has some more warnings.
tinprov_optimise(0 running_example taxi_boroughs live_monitor own_policy investigation block past)

foreach(algorithm trace bounds reach rank exposure)
  add_executable(${algorithm}_example evidence/${algorithm}.cpp)
  target_link_libraries(${algorithm}_example PRIVATE tinprov::tinprov)
  tinprov_optimise(0 ${algorithm}_example)
endforeach()
