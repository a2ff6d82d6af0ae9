include(CMakePackageConfigHelpers)

set(config_folder ${CMAKE_INSTALL_DATADIR}/cmake/tinprov)
set(bundled_folder ${CMAKE_INSTALL_INCLUDEDIR}/tinprov/bundled)

install(DIRECTORY include/tinprov TYPE INCLUDE)
install(FILES LICENSE README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)
install(DIRECTORY examples TYPE DOC PATTERN cli EXCLUDE PATTERN CMakeLists.txt EXCLUDE) # The manual refers to them.
if(TINPROV_BUNDLES_XSIMD)
  get_target_property(xsimd_folder tinprov::xsimd INTERFACE_INCLUDE_DIRECTORIES)
  install(DIRECTORY ${xsimd_folder}/xsimd DESTINATION ${bundled_folder})
  install(FILES ${xsimd_folder}/../LICENSE DESTINATION ${bundled_folder}/xsimd OPTIONAL)
endif()

install(TARGETS tinprov EXPORT tinprov-targets)
install(EXPORT tinprov-targets NAMESPACE tinprov:: DESTINATION ${config_folder})
configure_package_config_file(
  cmake/tinprov-config.cmake.in tinprov-config.cmake
  INSTALL_DESTINATION ${config_folder}
  PATH_VARS bundled_folder)
# A program written against one release works with every later one.
write_basic_package_version_file(tinprov-config-version.cmake COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(FILES cmake/compiler.cmake cmake/find.cmake cmake/xsimd.cmake ${PROJECT_BINARY_DIR}/tinprov-config.cmake
              ${PROJECT_BINARY_DIR}/tinprov-config-version.cmake DESTINATION ${config_folder})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  find_program(DPKG_SHLIBDEPS dpkg-shlibdeps)
  if(DPKG_SHLIBDEPS)
    list(APPEND CPACK_GENERATOR DEB)
  endif()
  set(CPACK_PACKAGE_CONTACT "The tinprov maintainers")
  set(CPACK_PACKAGE_DESCRIPTION "A C++20 library and a program that tell where what each vertex of a network holds came from.")
  set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS libxsimd-dev)
  include(CPack)
endif()
