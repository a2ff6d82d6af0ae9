# Gives the targets this level in a release build. Each tracker that a file makes takes seconds to optimise, so code
# whose speed matters to nobody gets a low one.
function(tinprov_optimise level)
  foreach(target ${ARGN})
    if(NOT MSVC)
      target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O${level}>)
    endif()
  endforeach()
endfunction()
