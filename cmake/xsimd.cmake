# Defines tinprov::xsimd if xsimd is at hand. The installed package runs this file too.
#
# It takes only the include folder of xsimd's own target, because Debian's links an xtl that is not there.
include(${CMAKE_CURRENT_LIST_DIR}/find.cmake)

if(NOT TARGET tinprov::xsimd)
  if(NOT TARGET xsimd)
    tinprov_find(xsimd 8.1)
  endif()
  if(TARGET xsimd)
    add_library(tinprov::xsimd INTERFACE IMPORTED GLOBAL)
    get_target_property(tinprov_xsimd_folders xsimd INTERFACE_INCLUDE_DIRECTORIES)
    set_target_properties(tinprov::xsimd PROPERTIES INTERFACE_INCLUDE_DIRECTORIES "${tinprov_xsimd_folders}")
    unset(tinprov_xsimd_folders)
  endif()
endif()
