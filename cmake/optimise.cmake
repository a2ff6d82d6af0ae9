# Gives the targets this level of optimisation, in the build types Release and None. Each tracker that a file makes takes
# seconds to optimise, so code whose speed matters to nobody gets a low one.
function(tinprov_optimise level)
  foreach(target ${ARGN})
    if(NOT MSVC)
      target_compile_options(${target} PRIVATE $<$<CONFIG:Release,None>:-O${level}>)
    endif()
  endforeach()
endfunction()
