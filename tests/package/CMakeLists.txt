# A user's project. WAY says how it takes tinprov in.
cmake_minimum_required(VERSION 3.21)
project(consumer CXX)

if(WAY STREQUAL "find_package")
  find_package(tinprov 0.1 REQUIRED)
elseif(WAY STREQUAL "add_subdirectory")
  add_subdirectory(${TINPROV} tinprov)
elseif(WAY STREQUAL "FetchContent")
  include(FetchContent)
  FetchContent_Declare(tinprov GIT_REPOSITORY file://${TINPROV} GIT_TAG ${COMMIT})
  FetchContent_MakeAvailable(tinprov)
endif()

if(TARGET tinprov_cli OR TARGET library_tests)
  message(FATAL_ERROR "tinprov added more than its library to this project")
endif()

add_executable(consumer consumer.cpp)
target_link_libraries(consumer PRIVATE tinprov::tinprov)
