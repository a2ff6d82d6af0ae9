# For a dependency that the system lacks, or has too old: a pinned release from GitHub.
include(FetchContent)

# Fetches owner/name at a tag, and sets <name>_SOURCE_DIR. Further arguments go to FetchContent_Declare.
function(tinprov_fetch repository tag)
  cmake_path(GET repository FILENAME name)
  string(TOLOWER ${name} name)
  message(NOTICE "tinprov: using ${name} ${tag} from GitHub, since no suitable one is installed")
  FetchContent_Declare(
    ${name}
    GIT_REPOSITORY https://github.com/${repository}.git
    GIT_TAG ${tag}
    GIT_SHALLOW ON
    ${ARGN})
  FetchContent_MakeAvailable(${name})
  set(${name}_SOURCE_DIR ${${name}_SOURCE_DIR} PARENT_SCOPE)
endfunction()

# Adds a header-only library to an imported target. Its own CMake is not run, so it adds no install rules.
function(tinprov_fetch_headers target repository tag)
  tinprov_fetch(${repository} ${tag} SOURCE_SUBDIR headers-only)
  cmake_path(GET repository FILENAME name)
  string(TOLOWER ${name} name)
  if(NOT TARGET ${target})
    add_library(${target} INTERFACE IMPORTED GLOBAL)
  endif()
  set(folder include)
  if(ARGN)
    set(folder ${ARGN})
  endif()
  target_include_directories(${target} INTERFACE ${${name}_SOURCE_DIR}/${folder})
endfunction()

# Builds a fetched library from the sources in `folder` that match the further arguments, likewise without its CMake.
function(tinprov_add_fetched target folder)
  string(MAKE_C_IDENTIFIER fetched_${target} name)
  list(TRANSFORM ARGN PREPEND ${folder}/ OUTPUT_VARIABLE patterns)
  file(GLOB sources ${patterns})
  add_library(${name} STATIC ${sources})
  add_library(${target} ALIAS ${name})
  target_include_directories(${name} SYSTEM PUBLIC ${folder})
  set_target_properties(${name} PROPERTIES COMPILE_OPTIONS "")
endfunction()
