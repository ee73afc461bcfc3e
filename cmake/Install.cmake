include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS sclsim)
set(manual ${PROJECT_BINARY_DIR}/sclsim.1.gz)
install(CODE "execute_process(COMMAND [[$<TARGET_FILE:sclsim>]] --manual COMMAND gzip -9n
  OUTPUT_FILE [[${manual}]] COMMAND_ERROR_IS_FATAL ANY)")
install(FILES ${manual} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES cmake/completion.bash
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME sclsim)
install(DIRECTORY experiments/studies experiments/slurm DESTINATION ${CMAKE_INSTALL_DATADIR}/sclsim)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

# The safety layer for other programs: without link-time code, which only this compiler could read.
get_target_property(layer_sources scl SOURCES)
add_library(scl_library STATIC ${layer_sources})
target_include_directories(scl_library
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/scl/include>
         $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(scl_library PROPERTIES OUTPUT_NAME scl EXPORT_NAME scl
  POSITION_INDEPENDENT_CODE ON EXPORT_COMPILE_COMMANDS OFF)
# `make` builds only the program, and that is then enough to install.
add_dependencies(sclsim scl_library)
install(TARGETS scl_library EXPORT scl)
install(DIRECTORY scl/include/scl TYPE INCLUDE)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/scl)
install(EXPORT scl NAMESPACE scl:: FILE sclConfig.cmake DESTINATION ${package_folder})
write_basic_package_version_file(sclConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/sclConfigVersion.cmake DESTINATION ${package_folder})

file(RELATIVE_PATH prefix_from_pkgconfig
  ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
configure_file(cmake/scl.pc.in scl.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/scl.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The sclsim maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "simulator of OPC UA Safety connections")
set(CPACK_PACKAGE_DESCRIPTION "\
Runs a safety communication layer inside simulated PLCs on a loaded, lossy
network, to choose and defend a connection's timeout and error interval.
It is not a certified safety stack.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuplot-nox | gnuplot-qt | gnuplot-x11, fonts-dejavu-core")
include(CPack)
