cmake_minimum_required(VERSION 3.21)
project(sclsim VERSION 0.1.0 LANGUAGES C)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
# Without NDEBUG: assertions stay on in every build.
set(CMAKE_C_FLAGS_RELEASE "-O2 -g")

# Another compiler may warn of more, and that should not stop a user's build.
string(REGEX MATCH "^GNU 1[24]\\." is_usual_compiler "${CMAKE_C_COMPILER_ID} ${CMAKE_C_COMPILER_VERSION}")
string(COMPARE NOTEQUAL "${is_usual_compiler}" "" is_usual_compiler)
option(SCLSIM_WERROR "Treat warnings in the source as errors" ${is_usual_compiler})
option(SCLSIM_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(SCLSIM_TUNE "Optimise the simulation across files, with flags that only GCC knows" ON)
option(BUILD_TESTING "Build the tests" ON)

include(cmake/Dependencies.cmake)
include(cmake/Ns3.cmake)
include(cmake/Folder.cmake)

add_subdirectory(scl)
add_subdirectory(sim_core)
add_subdirectory(topologies)
add_subdirectory(models)
add_subdirectory(results)
add_subdirectory(plots)
add_subdirectory(experiments)

include(cmake/Tuning.cmake)
include(cmake/Install.cmake)

if(TARGET dep::cmocka)
  enable_testing()
  add_subdirectory(tests)
endif()
