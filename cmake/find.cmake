# Finds dependencies that are recent enough. The installed package runs this file too.

function(tinprov_say_too_old name least version)
  message(NOTICE "tinprov needs ${name} ${least} or later, and found ${version}")
endfunction()

# Loads the first CMake package of this name whose version is `least` or later. If there are only older ones, it says so.
#
# find_package(package least) would not do, since packages such as simdjson and xsimd then refuse their newer versions.
function(tinprov_find package least)
  find_package(${package} 9999 EXACT CONFIG QUIET) # No version matches, so this lists them all and loads none.
  foreach(version config IN ZIP_LISTS ${package}_CONSIDERED_VERSIONS ${package}_CONSIDERED_CONFIGS)
    if(version VERSION_GREATER_EQUAL least)
      cmake_path(GET config PARENT_PATH folder)
      set(${package}_DIR "${folder}" CACHE PATH "The folder of ${package}'s CMake package" FORCE)
      find_package(${package} CONFIG QUIET)
      return()
    endif()
  endforeach()
  if(${package}_CONSIDERED_VERSIONS)
    list(GET ${package}_CONSIDERED_VERSIONS 0 version)
    tinprov_say_too_old(${package} ${least} "${version}")
  endif()
endfunction()

# For a dependency with no CMake package: sets `result` to its version if `file` exists and is of version `least` or
# later, and else to nothing. The first group of `pattern` is the version in that file.
function(tinprov_read_version result name least file pattern)
  set(${result} "" PARENT_SCOPE)
  if(NOT EXISTS "${file}")
    return()
  endif()
  file(STRINGS "${file}" line REGEX "${pattern}" LIMIT_COUNT 1)
  if(NOT line MATCHES "${pattern}")
    tinprov_say_too_old(${name} ${least} "no version in ${file}")
  elseif(CMAKE_MATCH_1 VERSION_LESS least)
    tinprov_say_too_old(${name} ${least} ${CMAKE_MATCH_1})
  else()
    set(${result} ${CMAKE_MATCH_1} PARENT_SCOPE)
  endif()
endfunction()

# Makes a target such as tinprov::metis of the library of that name, if its `header` has such a version. It forgets one
# that does not suit, so that the next run looks again.
function(tinprov_find_library target title header least pattern)
  string(REGEX REPLACE ".*::" "" name ${target})
  string(TOUPPER ${name} key)
  find_path(${key}_INCLUDE_DIR ${header})
  find_library(${key}_LIBRARY ${name})
  tinprov_read_version(version ${title} ${least} ${${key}_INCLUDE_DIR}/${header} "${pattern}")
  if(version AND ${key}_LIBRARY)
    add_library(${target} UNKNOWN IMPORTED)
    set_target_properties(${target} PROPERTIES IMPORTED_LOCATION ${${key}_LIBRARY}
                                               INTERFACE_INCLUDE_DIRECTORIES ${${key}_INCLUDE_DIR})
  else()
    unset(${key}_INCLUDE_DIR CACHE)
    unset(${key}_LIBRARY CACHE)
  endif()
endfunction()
