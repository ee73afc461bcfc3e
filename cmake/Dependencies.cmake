# An imported target from one header and its libraries. They are found directly because
# Debian's ns-3 ships a CMake package that fails to load and malformed pkg-config files.
function(sclsim_dependency target header)
  find_path(${target}_INCLUDE_DIR ${header} PATH_SUFFIXES libxml2 REQUIRED)
  add_library(dep::${target} INTERFACE IMPORTED)
  target_include_directories(dep::${target} INTERFACE ${${target}_INCLUDE_DIR})
  foreach(library IN LISTS ARGN)
    find_library(${library}_LIBRARY ${library} REQUIRED)
    target_link_libraries(dep::${target} INTERFACE ${${library}_LIBRARY})
  endforeach()
endfunction()

sclsim_dependency(sqlite sqlite3.h sqlite3)
sclsim_dependency(yaml yaml.h yaml)
sclsim_dependency(gmp gmp.h gmp)
sclsim_dependency(pcap pcap/pcap.h pcap)
sclsim_dependency(xml libxml/parser.h xml2)
sclsim_dependency(rmath Rmath.h Rmath)
target_compile_definitions(dep::rmath INTERFACE MATHLIB_STANDALONE)
find_package(Threads REQUIRED)

# The program builds without cmocka. "make test" installs it, or names it.
find_path(cmocka_INCLUDE_DIR cmocka.h)
if(BUILD_TESTING AND cmocka_INCLUDE_DIR)
  sclsim_dependency(cmocka cmocka.h cmocka)
endif()
