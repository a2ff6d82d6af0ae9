# Says in one line, as a message of this mode, that the compiler's C++20 is too incomplete. The compiler's own errors
# would come from deep inside <ranges>. The installed package runs this file too.
function(tinprov_check_compiler mode)
  set(least_GNU 11)
  set(least_Clang 16)
  set(least ${least_${CMAKE_CXX_COMPILER_ID}})
  if(least AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS least)
    string(REPLACE GNU GCC name ${CMAKE_CXX_COMPILER_ID})
    message(${mode} "tinprov needs ${name} ${least} or later, and found ${CMAKE_CXX_COMPILER_VERSION}")
  endif()
endfunction()
