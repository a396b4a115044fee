include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# Paths in the pkg-config files are relative to the files, so that the prefix may be chosen late, or moved.
file(RELATIVE_PATH pc_includedir ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})

function(stir_install_library name description requires private_flags)
  target_include_directories(${name}_shared INTERFACE $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_include_directories(${name}_static INTERFACE $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  install(TARGETS ${name}_shared ${name}_static EXPORT stirflow)
  list(JOIN private_flags " " private_flags)
  configure_file(cmake/library.pc.in ${name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

stir_install_library(stirflow "${PROJECT_DESCRIPTION}" "" "${static_link_flags}")
if(STIR_IO)
  stir_install_library(stirflow_io "Scene files and tables for stirflow" "stirflow = ${PROJECT_VERSION}"
                       "${io_link_flags}")
endif()
install(DIRECTORY include/stirflow TYPE INCLUDE)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/stirflow)
install(EXPORT stirflow NAMESPACE stirflow:: FILE stirflowConfig.cmake DESTINATION ${package_folder})
write_basic_package_version_file(stirflowConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/stirflowConfigVersion.cmake DESTINATION ${package_folder})

install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
if(STIR_COMMAND)
  install(TARGETS stirflow)
  install(FILES cli/stirflow.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  # The system's own manual pages are kept compressed.
  install(CODE "set(page \"${CMAKE_INSTALL_MANDIR}/man1/stirflow.1\")")
  install(CODE [[
    if(CMAKE_INSTALL_PREFIX MATCHES "/usr$")
      get_filename_component(page "${page}" ABSOLUTE BASE_DIR "${CMAKE_INSTALL_PREFIX}")
      execute_process(COMMAND gzip -9nf "$ENV{DESTDIR}${page}")
      list(TRANSFORM CMAKE_INSTALL_MANIFEST_FILES REPLACE "/stirflow[.]1$" "/stirflow.1.gz")
    endif()]])
  install(DIRECTORY examples schema/ DESTINATION ${CMAKE_INSTALL_DATADIR}/stirflow)

  # The manual is laid out as in the sources, so that its links lead somewhere.
  install(FILES README.md LICENSE CITATION.cff DESTINATION ${CMAKE_INSTALL_DOCDIR})
  install(DIRECTORY docs examples schema include DESTINATION ${CMAKE_INSTALL_DOCDIR})
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The stirflow authors <maintainers@stirflow.invalid>" CACHE STRING
    "The Debian package's maintainer, as Name <address>")
set(CPACK_PACKAGE_DESCRIPTION "The command, the C libraries, their headers and the manual.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
# These are loaded on demand, so dpkg-shlibdeps does not see them.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libcairo2, libgif7, libpng16-16, libpangocairo-1.0-0")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS fonts-dejavu-core)
include(CPack)
